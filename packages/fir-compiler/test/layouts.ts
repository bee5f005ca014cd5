// Writes a FIR Compiler's settings in each layout that is read. Values are written as text.
type Values = Readonly<Record<string, string | number | bigint | boolean>>;

const VLNV = 'xilinx.com:ip:fir_compiler:7.2';
const JSON_PIECE = /[^]{1,999}/g;

const lines = (values: Values, line: (key: string, text: string) => string) =>
  Object.entries(values)
    .map(([key, value]) => line(key, String(value)))
    .join('\n');

export function xmlXci(name: string, settings: Values, derived: Values = {}, part: Values = {}) {
  const tag = 'spirit:configurableElementValue';
  const group = (prefix: string, values: Values) =>
    lines(values, (key, text) => {
      const start = `        <${tag} spirit:referenceId="${prefix}.${key}"`;
      const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
      return text === '' ? `${start}/>` : `${start}>${escaped}</${tag}>`;
    });
  return `<?xml version="1.0" encoding="UTF-8"?>
<spirit:design xmlns:spirit="http://www.spiritconsortium.org/XMLSchema/SPIRIT/1685-2009">
  <spirit:componentInstances>
    <spirit:componentInstance>
      <spirit:instanceName>${name}</spirit:instanceName>
      <spirit:componentRef spirit:vendor="xilinx.com" spirit:library="ip" spirit:name="fir_compiler" spirit:version="7.2"/>
      <spirit:configurableElementValues>
${group('MODELPARAM_VALUE', derived)}
${group('PARAM_VALUE', settings)}
${group('PROJECT_PARAM', part)}
      </spirit:configurableElementValues>
    </spirit:componentInstance>
  </spirit:componentInstances>
</spirit:design>
`;
}

export function jsonXci(name: string, settings: Values, derived: Values = {}, part: Values = {}) {
  const group = (values: Values) =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => {
        const pieces = String(value).match(JSON_PIECE) ?? [''];
        return [key, [{ value: pieces.length > 1 ? pieces : pieces[0] }]];
      }),
    );
  const parameters = {
    component_parameters: group(settings),
    model_parameters: group(derived),
    project_parameters: group(part),
  };
  const instance = { xci_name: name, component_reference: VLNV, parameters };
  return `${JSON.stringify({ ip_inst: instance }, null, 2)}\n`;
}

const createIp = (name: string) =>
  `create_ip -name fir_compiler -vendor xilinx.com -library ip -version 7.2 -module_name ${name}`;

const dictionary = (settings: Values) =>
  `[list \\\n${lines(settings, (key, text) => `    CONFIG.${key} {${text}} \\`)}\n  ]`;

/** `create_ip`, then one `set_property -dict`. */
export function dictTcl(name: string, settings: Values) {
  return `${createIp(name)}\nset_property -dict ${dictionary(settings)} [get_ips ${name}]\n`;
}

/** The same for a cell of a block design, within a procedure. */
export function blockDesignTcl(name: string, settings: Values) {
  return `proc build_${name} {} {
  set ${name} [ create_bd_cell -type ip -vlnv ${VLNV} ${name} ]
  set_property -dict ${dictionary(settings)} $${name}
}
build_${name}
`;
}

/** One `set_property` to a line. */
export function propertyTcl(name: string, settings: Values) {
  const line = (key: string, text: string) =>
    `set_property CONFIG.${key} {${text}} [get_ips ${name}]`;
  return `${createIp(name)}\n${lines(settings, line)}\n`;
}

/** The shorthand `cell`. */
export function cellTcl(name: string, settings: Values) {
  return `cell ${VLNV} ${name} {
${lines(settings, (key, text) => `  ${key.toUpperCase()} {${text}}`)}
} {
  aclk clocks/fast
}
`;
}

/** `ad_ip_instance` with all settings but the last, which `ad_ip_parameter` adds. */
export function adiTcl(name: string, settings: Values) {
  const entries = Object.entries(settings);
  const [first, last] = [entries.slice(0, -1), entries.slice(-1)].map(Object.fromEntries);
  return `ad_ip_instance fir_compiler ${name} [list \\
${lines(first, (key, text) => `  ${key} {${text}} \\`)}
]
${lines(last, (key, text) => `ad_ip_parameter ${name} CONFIG.${key} {${text}}`)}
`;
}

/** A list that `lappend` builds, as in System Generator's scripts. */
export function lappendTcl(name: string, settings: Values) {
  return `if {[llength [get_ips -quiet ${name}]] == 0} {
${createIp(name)}
set params_list [list]
${lines(settings, (key, text) => `lappend params_list CONFIG.${key} {${text}}`)}
set_property -dict $params_list [get_ips ${name}]
}
`;
}

export const XCI_LAYOUTS = [
  { layout: 'XML', extension: 'xci', write: xmlXci, isInBlockDesign: false },
  { layout: 'JSON', extension: 'xci', write: jsonXci, isInBlockDesign: false },
];

export const TCL_LAYOUTS = [
  { layout: 'set_property -dict', extension: 'tcl', write: dictTcl, isInBlockDesign: false },
  { layout: 'create_bd_cell', extension: 'tcl', write: blockDesignTcl, isInBlockDesign: true },
  { layout: 'set_property', extension: 'tcl', write: propertyTcl, isInBlockDesign: false },
  { layout: 'cell', extension: 'tcl', write: cellTcl, isInBlockDesign: true },
  { layout: 'ad_ip_instance', extension: 'tcl', write: adiTcl, isInBlockDesign: true },
  { layout: 'lappend', extension: 'tcl', write: lappendTcl, isInBlockDesign: false },
];

export const LAYOUTS = [...XCI_LAYOUTS, ...TCL_LAYOUTS];
