import { hdlAttributes } from '../hdl/attributes.js';
import type { Language } from '../hdl/language.js';
import { portsOf } from '../ports.js';
import { alignColumns } from '../text.js';
import { benchModule } from './bench.js';
import { verilogModule } from './module.js';
import { bitRange, comments } from './syntax.js';

/** Puts the directives that every file shares around a module. */
function verilogFile(header: readonly string[], module: string): string {
  const start = [...header, '', '`timescale 1ns / 1ps', '`default_nettype none', ''];
  return `${start.join('\n')}\n${module}\n\`default_nettype wire\n`;
}

export const VERILOG: Language = {
  title: 'Verilog',
  extension: 'v',
  coreFile: (core, summary) =>
    verilogFile(
      comments.coreHeader('Module', core, summary),
      verilogModule(core.circuit, hdlAttributes(core)),
    ),
  benchFile: (core, vectors) =>
    verilogFile(
      comments.benchHeader(core, VERILOG.benchCommand(core.name)),
      benchModule(core, vectors),
    ),
  benchCommand: (name) => `iverilog -o bench ${name}.v ${name}_tb.v && vvp bench`,

  instantiation({ name, circuit }) {
    const ports = portsOf(circuit);
    const rows = ports.map((port, index) => [
      `  .${port.name}`,
      `(${port.name})${index < ports.length - 1 ? ',' : ''}`,
      `// ${port.direction} ${bitRange(port.width)}`.trimEnd(),
    ]);
    return [`${name} u_${name} (`, ...alignColumns(rows).map((row) => row.join(' ')), ');'];
  },
};
