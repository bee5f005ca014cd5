import type { Core, Hdl } from '@tapwright/core';
import { sourceFiles } from '../hdl/language.js';
import { LANGUAGES } from '../languages.js';
import type { Summary } from '../summary.js';
import { oneLine } from '../text.js';

const SETTINGS: Readonly<Record<Hdl, { fileType: string; simulator: string }>> = {
  verilog: { fileType: 'verilogSource', simulator: 'icarus' },
  vhdl: { fileType: 'vhdlSource-2008', simulator: 'ghdl' },
};

/** JSON's strings are YAML's too. Quoted, a core named `yes` stays text. */
function text(value: string): string {
  return JSON.stringify(oneLine(value));
}

/** A FuseSoC core file. Dependents get `default`, and `sim` runs the bench. */
export function fusesocCore({ name, description, hdl, vlnv }: Core, { title }: Summary): string {
  const { fileType, simulator } = SETTINGS[hdl];
  const files = sourceFiles(name, LANGUAGES[hdl]);
  return `CAPI=2:
name: ${text(vlnv)}
description: ${text(description ?? title)}

filesets:
  rtl:
    files:
      - ${files.core}
    file_type: ${fileType}
  tb:
    files:
      - ${files.bench}
    file_type: ${fileType}

targets:
  default:
    filesets: [rtl]
    toplevel: ${text(name)}
  sim:
    description: Runs the self-checking bench, which prints PASS or FAIL
    flow: sim
    flow_options:
      tool: ${simulator}
    filesets: [rtl, tb]
    toplevel: ${name}_tb
`;
}
