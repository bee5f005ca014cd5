import { at, chunks, groupBy } from '@tapwright/core';
import type { Circuit, Memory, Namespace, Node, RegisterOperation } from '@tapwright/core';
import { alignColumns } from '../text.js';
import { addressWidth } from './expressions.js';
import type { ExpressionWriter } from './expressions.js';
import { declaration, INDENT, literal, statement } from './syntax.js';
import type { Usage } from './usage.js';

const LONGEST_FULL_LISTING = 16;

export type Register = Node & { readonly operation: RegisterOperation<Node> };

export function isRegister(node: Node): node is Register {
  return node.operation.op === 'register';
}

/** The word that fills most of a long table, if one does. It is then written once, as the default. */
function usualWord(words: readonly bigint[]): bigint | undefined {
  if (words.length <= LONGEST_FULL_LISTING) return undefined;
  const byValue = [...groupBy(words, (word) => word)];
  return byValue.find(([, { length }]) => 2 * length > words.length)?.[0];
}

/** Writes registers and memories in the forms that synthesis recognises. */
export class StateWriter {
  readonly #circuit: Circuit;
  readonly #usage: Usage;
  readonly #expressions: ExpressionWriter;
  readonly #names: Namespace;
  readonly #tableAddress: string;

  constructor(circuit: Circuit, usage: Usage, expressions: ExpressionWriter, names: Namespace) {
    this.#circuit = circuit;
    this.#usage = usage;
    this.#expressions = expressions;
    this.#names = names;
    this.#tableAddress = names.claim('address');
  }

  /** One `always` block for each combination of enable and reset. One-line blocks stand together. */
  registerBlocks(registers: readonly Register[]): string[][] {
    const groups = groupBy(
      registers,
      ({ operation }) => `${operation.enable?.index} ${operation.reset?.index}`,
    );
    const isLone = (group: readonly Register[]): boolean =>
      group.length === 1 && !at(group, 0).operation.reset;
    const lines = [...groups.values()]
      .filter(isLone)
      .flat()
      .flatMap(({ name, width, operation }) => {
        const step = `${name} <= ${this.#expressions.value(operation.next, width)};`;
        return statement(
          `always @(posedge ${this.#circuit.clock}) ${this.#guard(operation.enable)}${step}`,
        );
      });
    const blocks = [...groups.values()]
      .filter((group) => !isLone(group))
      .map((group) => {
        const { enable, reset } = at(group, 0).operation;
        const condition = this.#guard(enable);
        const steps = (depth: number): string[] =>
          group.flatMap(({ name, width, operation }) =>
            statement(`${name} <= ${this.#expressions.value(operation.next, width)};`, depth),
          );
        if (!reset) return this.#clocked(condition, steps(2));
        return this.#clocked('', [
          ...statement(`if (${this.#expressions.value(reset)}) begin`, 2),
          ...group.flatMap(({ name, width, operation }) =>
            statement(`${name} <= ${literal(operation.initial ?? 0n, width)};`, 3),
          ),
          ...statement(`end else ${condition}begin`, 2),
          ...steps(3),
          ...statement('end', 2),
        ]);
      });
    return [lines, ...blocks];
  }

  /** The write side of a RAM, or the whole of a shift register. Tables have neither. */
  memoryBlock(memory: Memory): string[] {
    const { name, width, storage } = memory;
    if (storage.kind === 'table') return [];
    if (storage.kind === 'shift-register') return this.#shiftRegister(memory, storage);
    const writes = storage.writes.flatMap(({ address, data, enable }) => {
      const word = `${name}[${this.#expressions.index(address, memory)}]`;
      return statement(
        `${this.#guard(enable)}${word} <= ${this.#expressions.value(data, width)};`,
        2,
      );
    });
    return this.#clocked('', writes);
  }

  /** A function with one `case`. Yosys reads that several times faster than an initialised array. */
  tableFunction(table: Memory, words: readonly bigint[]): string[] {
    const { name, width } = table;
    const bits = addressWidth(table);
    const input = declaration('input', { width: bits, signed: false }, this.#tableAddress);
    const usual = usualWord(words);
    const entries = words.flatMap((word, index) =>
      word === usual ? [] : `${literal(BigInt(index), bits)}: ${name} = ${literal(word, width)};`,
    );
    const longest = entries.reduce((most, entry) => Math.max(most, entry.length), 0);
    const perLine = [4, 2].find((count) => count * (longest + 2) <= 96) ?? 1;
    const rows = alignColumns(chunks(entries, perLine)).map((row) => row.join('  '));
    if (entries.length < 2 ** bits) rows.push(`default: ${name} = ${literal(usual ?? 0n, width)};`);
    return [
      ...statement(`${declaration('function', table, name)}(${input});`),
      ...statement(`case (${this.#tableAddress})`, 2),
      ...rows.map((row) => INDENT.repeat(3) + row),
      ...statement('endcase', 2),
      ...statement('endfunction'),
    ];
  }

  /** A vector for each data bit: only that form becomes shift-register LUTs. */
  #shiftRegister(memory: Memory, { data, enable }: { data: Node; enable?: Node }): string[] {
    const { name, width, depth } = memory;
    const [input, index, line] = ['in', 'bit', 'line'].map((part) =>
      this.#names.claim(`${name}_${part}`),
    );
    const reads = this.#circuit.nodes.flatMap((node) => {
      if (node.operation.op !== 'read' || node.operation.memory !== memory) return [];
      this.#usage.refer(node, 0, 0);
      const address = this.#expressions.index(node.operation.address, memory);
      const bit = width > 1 ? `${node.name}[${index}]` : node.name;
      return statement(`assign ${bit} = ${line}[${address}];`, 3);
    });
    const shift = `${line} <= {${line}[${depth - 2}:0], ${input}[${index}]};`;
    return [
      ...statement(`wire [${width - 1}:0] ${input} = ${this.#expressions.value(data, width)};`),
      ...statement(`genvar ${index};`),
      ...statement('generate'),
      ...statement(
        `for (${index} = 0; ${index} < ${width}; ${index} = ${index} + 1) begin : ${name}`,
        2,
      ),
      ...statement(`reg [${depth - 1}:0] ${line};`, 3),
      ...statement(`always @(posedge ${this.#circuit.clock}) ${this.#guard(enable)}${shift}`, 3),
      ...reads,
      ...statement('end', 2),
      ...statement('endgenerate'),
    ];
  }

  #guard(enable: Node | undefined): string {
    return enable ? `if (${this.#expressions.value(enable)}) ` : '';
  }

  #clocked(guard: string, body: readonly string[]): string[] {
    const start = `always @(posedge ${this.#circuit.clock}) ${guard}begin`;
    return [...statement(start), ...body, ...statement('end')];
  }
}
