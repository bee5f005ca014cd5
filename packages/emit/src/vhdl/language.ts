import { hdlAttributes } from '../hdl/attributes.js';
import type { Language } from '../hdl/language.js';
import { portsOf } from '../ports.js';
import { alignColumns } from '../text.js';
import { benchEntity } from './bench.js';
import { vhdlEntity } from './entity.js';
import { comments, subtypeOf } from './syntax.js';

function vhdlFile(header: readonly string[], entity: string): string {
  return `${header.join('\n')}\n\n${entity}`;
}

export const VHDL: Language = {
  title: 'VHDL-2008',
  extension: 'vhd',
  coreFile: (core, summary) =>
    vhdlFile(
      comments.coreHeader('Entity', core, summary),
      vhdlEntity(core.circuit, hdlAttributes(core)),
    ),
  benchFile: (core, vectors) =>
    vhdlFile(comments.benchHeader(core, VHDL.benchCommand(core.name)), benchEntity(core, vectors)),
  benchCommand: (name) =>
    `ghdl -a --std=08 ${name}.vhd ${name}_tb.vhd && ghdl --elab-run --std=08 ${name}_tb`,

  instantiation({ name, circuit }) {
    const ports = portsOf(circuit);
    const rows = ports.map((port, index) => [
      `    ${port.name}`,
      `=> ${port.name}${index < ports.length - 1 ? ',' : ''}`,
      `-- ${port.direction === 'input' ? 'in ' : 'out'} ${subtypeOf(port, true)}`,
    ]);
    const connections = alignColumns(rows).map((row) => row.join(' '));
    return [`u_${name} : entity work.${name}`, '  port map (', ...connections, '  );'];
  },
};
