import type { Core, Hdl } from '@tapwright/core';
import { sourceFiles } from '../hdl/language.js';
import { LANGUAGES } from '../languages.js';
import { fingerprint } from '../manifest.js';
import { HIGH_BY_DEFAULT, portsOf } from '../ports.js';
import type { Port } from '../ports.js';
import type { Summary } from '../summary.js';
import { element } from '../xml.js';
import { BUS_VENDOR, BUS_VERSION, busInterfacesOf } from './bus-interfaces.js';
import type { BusInterface } from './bus-interfaces.js';

/** The name under which Vivado looks for a packaged core in a folder. */
export const COMPONENT_FILE = 'component.xml';

const NAMESPACES = {
  'xmlns:spirit': 'http://www.spiritconsortium.org/XMLSchema/SPIRIT/1685-2009',
  'xmlns:xilinx': 'http://www.xilinx.com',
};
const VIEWS = [
  { name: 'xilinx_anylanguagesynthesis', environment: ':vivado.xilinx.com:synthesis' },
  { name: 'xilinx_anylanguagebehavioralsimulation', environment: ':vivado.xilinx.com:simulation' },
];
/** The core is plain HDL, so it is offered for the 7 series and what came after. */
const FAMILIES = `spartan7 artix7 artix7l kintex7 kintex7l virtex7 zynq kintexu virtexu artixuplus
  kintexuplus virtexuplus virtexuplusHBM virtexuplus58g zynquplus zynquplusRFSOC versal
  aspartan7 aartix7 akintex7 azynq qartix7 qkintex7 qkintex7l qvirtex7 qzynq`.split(/\s+/);
const GUI_VIEW = { name: 'xilinx_xpgui', environment: ':vivado.xilinx.com:xgui.ui' };
/** Hex digits of the HDL's fingerprint that make a revision, which Vivado keeps in 31 bits. */
const REVISION_DIGITS = 7;
/** Vivado takes no VHDL-2008 at the top of a packaged core, and the core is VHDL-93 too. */
const FILE_TYPES: Readonly<Record<Hdl, string>> = { verilog: 'verilogSource', vhdl: 'vhdlSource' };

const spirit: typeof element = (tag, ...rest) => element(`spirit:${tag}`, ...rest);
const xilinx: typeof element = (tag, ...rest) => element(`xilinx:${tag}`, ...rest);

function fileSetOf(view: string): string {
  return `${view}_view_fileset`;
}

/** FuseSoC allows empty fields and longer versions. IP-XACT and Vivado do not. */
function identity(vlnv: string): string[][] {
  const [vendor, library, name = '', version = ''] = vlnv.split(':');
  const [major = '1', minor = '0'] = version.match(/\d+/g) ?? [];
  return [
    spirit('vendor', vendor || 'tapwright'),
    spirit('library', library || 'ip'),
    spirit('name', name),
    spirit('version', `${major}.${minor}`),
  ];
}

function busInterface({ name, library, type, mode, ports, parameters }: BusInterface): string[] {
  const reference = (definition: string): Record<string, string> => ({
    'spirit:vendor': BUS_VENDOR,
    'spirit:library': library,
    'spirit:name': definition,
    'spirit:version': BUS_VERSION,
  });
  const portMaps = ports.map(([physical, logical]) =>
    spirit('portMap', [
      spirit('logicalPort', [spirit('name', logical)]),
      spirit('physicalPort', [spirit('name', physical)]),
    ]),
  );
  const settings = parameters.map(([parameter, value]) => {
    const id = `BUSIFPARAM_VALUE.${name.toUpperCase()}.${parameter}`;
    return spirit('parameter', [
      spirit('name', parameter),
      spirit('value', value, { 'spirit:id': id }),
    ]);
  });
  return spirit('busInterface', [
    spirit('name', name),
    spirit('busType', [], reference(type)),
    spirit('abstractionType', [], reference(`${type}_rtl`)),
    spirit(mode),
    spirit('portMaps', portMaps),
    settings.length > 0 ? spirit('parameters', settings) : [],
  ]);
}

function port({ name, direction, width }: Port, hdl: Hdl): string[] {
  const bound = (side: string, index: number): string[] =>
    spirit(side, String(index), { 'spirit:format': 'long' });
  const vhdlType = width > 1 ? 'std_logic_vector' : 'std_logic';
  const type = spirit('wireTypeDef', [
    spirit('typeName', hdl === 'vhdl' ? vhdlType : 'wire'),
    ...VIEWS.map((view) => spirit('viewNameRef', view.name)),
  ]);
  return spirit('port', [
    spirit('name', name),
    spirit('wire', [
      spirit('direction', direction === 'input' ? 'in' : 'out'),
      width > 1 ? spirit('vector', [bound('left', width - 1), bound('right', 0)]) : [],
      spirit('wireTypeDefs', [type]),
      HIGH_BY_DEFAULT.includes(name) ? spirit('driver', [bound('defaultValue', 1)]) : [],
    ]),
  ]);
}

/** Vivado refreshes a core when its revision changes, so that follows the HDL. */
function vivadoExtensions(displayName: string, source: string): string[] {
  const revision = 1 + parseInt(fingerprint(source).slice(0, REVISION_DIGITS), 16);
  const families = FAMILIES.map((family) =>
    xilinx('family', family, { 'xilinx:lifeCycle': 'Beta' }),
  );
  return xilinx('coreExtensions', [
    xilinx('supportedFamilies', families),
    xilinx('taxonomies', [xilinx('taxonomy', '/UserIP')]),
    xilinx('displayName', displayName),
    xilinx('coreRevision', String(revision)),
  ]);
}

export function guiFileName({ name }: Core): string {
  return `${name}_xgui.tcl`;
}

/** The dialog that Vivado shows for the core. It has nothing to set but the name. */
export const GUI_SCRIPT = `proc init_gui { IPINST } {
  ipgui::add_param $IPINST -name "Component_Name"
}
`;

function guiParts(core: Core): Record<'view' | 'fileSet' | 'parameters', string[]> {
  const fileSet = fileSetOf(GUI_VIEW.name);
  const file = spirit('file', [
    spirit('name', guiFileName(core)),
    spirit('fileType', 'tclSource'),
    spirit('userFileType', 'XGUI_VERSION_2'),
  ]);
  const name = spirit('value', core.name, {
    'spirit:resolve': 'user',
    'spirit:id': 'PARAM_VALUE.Component_Name',
    'spirit:order': '1',
  });
  return {
    view: spirit('view', [
      spirit('name', GUI_VIEW.name),
      spirit('envIdentifier', GUI_VIEW.environment),
      spirit('fileSetRef', [spirit('localName', fileSet)]),
    ]),
    fileSet: spirit('fileSet', [spirit('name', fileSet), file]),
    parameters: spirit('parameters', [
      spirit('parameter', [spirit('name', 'Component_Name'), name]),
    ]),
  };
}

/** An IEEE 1685-2009 component, as Vivado's IP catalog reads it. */
export function ipXactComponent(core: Core, { title }: Summary, source: string): string {
  const { name, description, hdl, vlnv, circuit } = core;
  const gui = guiParts(core);
  const views = VIEWS.map((view) =>
    spirit('view', [
      spirit('name', view.name),
      spirit('envIdentifier', view.environment),
      spirit('language', hdl),
      spirit('modelName', name),
      spirit('fileSetRef', [spirit('localName', fileSetOf(view.name))]),
    ]),
  );
  const file = spirit('file', [
    spirit('name', sourceFiles(name, LANGUAGES[hdl]).core),
    spirit('fileType', FILE_TYPES[hdl]),
  ]);
  const fileSets = VIEWS.map((view) =>
    spirit('fileSet', [spirit('name', fileSetOf(view.name)), file]),
  );
  const ports = portsOf(circuit).map((each) => port(each, hdl));
  const content = [
    ...identity(vlnv),
    spirit('busInterfaces', busInterfacesOf(circuit).map(busInterface)),
    spirit('model', [spirit('views', [...views, gui.view]), spirit('ports', ports)]),
    spirit('fileSets', [...fileSets, gui.fileSet]),
    spirit('description', description ?? title),
    gui.parameters,
    spirit('vendorExtensions', [vivadoExtensions(name, source)]),
  ];
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...spirit('component', content, NAMESPACES),
  ];
  return `${lines.join('\n')}\n`;
}
