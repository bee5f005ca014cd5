import { groupBy } from '@tapwright/core';
import type { Circuit, Node, Section } from '@tapwright/core';
import { INDENT, joinParagraphs, namespaceAround, statement } from '../hdl/layout.js';
import type { Paragraph } from '../hdl/layout.js';
import { distinctTables, isRegister, isTap } from '../hdl/state.js';
import { Usage } from '../hdl/usage.js';
import { HIGH_BY_DEFAULT, portsOf } from '../ports.js';
import type { PortAttributes } from '../ports.js';
import { alignColumns } from '../text.js';
import { converted } from './expression.js';
import { ExpressionWriter } from './expressions.js';
import { Helpers } from './helpers.js';
import { StateWriter } from './state.js';
import { assignedLiteral, comments, subtypeOf } from './syntax.js';

export const LIBRARIES = [
  'library ieee;',
  'use ieee.std_logic_1164.all;',
  'use ieee.numeric_std.all;',
];

/**
 * A circuit as one flat entity, in the order of its block diagram. It keeps to what VHDL-2008 shares
 * with VHDL-93, because Vivado allows no more at the top of a packaged core.
 */
export function vhdlEntity(circuit: Circuit, attributes: PortAttributes = new Map()): string {
  const { name, sections } = circuit;
  const names = namespaceAround(circuit);
  const usage = new Usage(circuit);
  const helpers = new Helpers(names);
  const expressions = new ExpressionWriter(usage, helpers);
  const state = new StateWriter(circuit, expressions, names);
  const ports = new Set([...circuit.inputs, ...circuit.outputs]);

  const registers = groupBy(circuit.nodes.filter(isRegister), ({ section }) => section);
  const memories = groupBy(circuit.memories, ({ section }) => section);
  const clocked = new Map(
    sections.map((section) => [
      section,
      [
        state.registerProcess(registers.get(section) ?? []),
        ...(memories.get(section) ?? []).map((memory) => state.memoryBlock(memory)),
      ],
    ]),
  );

  // Writing a definition may give more nodes a name, and the loop reaches those too.
  const definitions = new Map<Node, string[]>();
  for (const node of usage.declared) {
    if (node.operation.op === 'input' || isRegister(node) || isTap(node)) continue;
    const value = expressions.definition(node);
    const { text } =
      ports.has(node) && node.width > 1 ? converted(value, 'std_logic_vector') : value;
    definitions.set(node, statement(`${node.name} <= ${text};`));
  }

  const declared = groupBy(
    circuit.nodes.filter((node) => usage.declared.has(node)),
    ({ section }) => section,
  );
  const signalsOf = (section: Section): Paragraph =>
    titled(
      section.title,
      signalDeclarations((declared.get(section) ?? []).filter((node) => !ports.has(node))),
    );
  const logicOf = (section: Section): Paragraph[] => [
    [
      ...comments.heading(section.title, section.note),
      ...(declared.get(section) ?? []).flatMap((node) => definitions.get(node) ?? []),
    ],
    ...(clocked.get(section) ?? []),
  ];
  const tables = distinctTables(circuit).map(([table, words]) => state.tableConstant(table, words));

  const memoryNames = new Set(circuit.memories.map((memory) => memory.name));
  const specified = (ofMemories: boolean): Paragraph =>
    attributeSpecifications(
      new Map([...attributes].filter(([owner]) => memoryNames.has(owner) === ofMemories)),
    );

  return joinParagraphs([
    LIBRARIES,
    [`entity ${name} is`, ...portClause(circuit)],
    [...titled('Interfaces, for block designs in Vivado', specified(false)), 'end entity;'],
    [`architecture rtl of ${name} is`],
    ...helpers.declarations(),
    ...tables,
    titled('Memories', [...state.declarations, ...specified(true)]),
    ...sections.map(signalsOf),
    ['begin'],
    ...sections.flatMap(logicOf),
    ['end architecture;'],
  ]);
}

function titled(title: string, lines: Paragraph): Paragraph {
  return lines.length > 0 ? [...comments.lines(title), ...lines] : [];
}

function portClause(circuit: Circuit): string[] {
  const rows = portsOf(circuit).map((port) => [
    port.name,
    port.direction === 'input' ? ': in' : ': out',
    subtypeOf(port, true) + (HIGH_BY_DEFAULT.includes(port.name) ? " := '1'" : ''),
  ]);
  const ports = alignColumns(rows).map((row) => INDENT.repeat(2) + row.join(' '));
  return [`${INDENT}port (`, ports.join(';\n'), `${INDENT});`];
}

function attributeSpecifications(byPort: PortAttributes): Paragraph {
  // A string cannot be broken at its spaces, so these lines are not wrapped.
  const specifications = [...byPort].flatMap(([port, attributes]) =>
    attributes.flatMap(([attribute, value]) => [
      `${INDENT}attribute ${attribute} of ${port} : signal is`,
      `${INDENT.repeat(3)}"${value}";`,
    ]),
  );
  const names = new Set([...byPort.values()].flat().map(([name]) => name));
  const declarations = [...names].flatMap((attribute) =>
    statement(`attribute ${attribute} : string;`),
  );
  return [...declarations, ...specifications];
}

/** Every signal has a starting value, so that `numeric_std` has no unknown bits to warn of. */
function signalDeclarations(nodes: readonly Node[]): string[] {
  const alike = groupBy(nodes, (node) => {
    const start = isRegister(node) ? (node.operation.initial ?? 0n) : 0n;
    return `${subtypeOf(node)} := ${assignedLiteral(start, node)}`;
  });
  return [...alike].flatMap(([definition, group]) =>
    statement(`signal ${group.map(({ name }) => name).join(', ')} : ${definition};`),
  );
}
