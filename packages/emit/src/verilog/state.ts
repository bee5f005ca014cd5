import { at, chunks } from '@tapwright/core';
import type { Circuit, Memory, Namespace, Node } from '@tapwright/core';
import { INDENT, statement } from '../hdl/layout.js';
import { addressWidth, byControl, initialColumns, tapsOf, usualWord } from '../hdl/state.js';
import type { Register, ShiftRegister } from '../hdl/state.js';
import type { Usage } from '../hdl/usage.js';
import { alignColumns } from '../text.js';
import type { ExpressionWriter } from './expressions.js';
import { declaration, literal } from './syntax.js';

const WORDS_IN_A_LINE = 2;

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
    const groups = byControl(registers);
    const isLone = (group: readonly Register[]): boolean =>
      group.length === 1 && !at(group, 0).operation.reset;
    const lines = groups
      .filter(isLone)
      .flat()
      .flatMap(({ name, width, operation }) => {
        const step = `${name} <= ${this.#expressions.value(operation.next, width)};`;
        return statement(
          `always @(posedge ${this.#circuit.clock}) ${this.#guard(operation.enable)}${step}`,
        );
      });
    const blocks = groups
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
    return [...this.#initialWords(memory, storage.initial), ...this.#clocked('', writes)];
  }

  #initialWords({ name, width, depth }: Memory, words?: readonly bigint[]): string[] {
    if (!words) return [];
    const index = this.#names.claim(`${name}_word`);
    const clearing = `for (${index} = 0; ${index} < ${depth}; ${index} = ${index} + 1) ${name}[${index}] = ${literal(0n, width)};`;
    const others = words.flatMap((word, address) =>
      word === 0n ? [] : `${name}[${address}] = ${literal(word, width)};`,
    );
    return [
      ...statement(`integer ${index};`),
      ...statement('initial begin'),
      ...statement(clearing, 2),
      ...chunks(others, WORDS_IN_A_LINE).flatMap((row) => statement(row.join(' '), 2)),
      ...statement('end'),
    ];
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
  #shiftRegister(memory: Memory, { data, enable, initial }: ShiftRegister): string[] {
    const { name, width, depth } = memory;
    const [input, index, line] = ['in', 'bit', 'line'].map((part) =>
      this.#names.claim(`${name}_${part}`),
    );
    const reads = tapsOf(this.#circuit, memory).flatMap(({ word, address }) => {
      this.#usage.refer(word, 0, 0);
      const bit = width > 1 ? `${word.name}[${index}]` : word.name;
      return statement(`assign ${bit} = ${line}[${this.#expressions.index(address, memory)}];`, 3);
    });
    const shift = `${line} <= {${line}[${depth - 2}:0], ${input}[${index}]};`;
    const columns = initial?.some(Boolean) && this.#names.claim(`${name}_initial`);
    const start = columns ? `${columns}[${index} * ${depth} +: ${depth}]` : literal(0n, depth);
    return [
      ...(columns && initial
        ? statement(
            `localparam [${width * depth - 1}:0] ${columns} = ${literal(initialColumns(memory, initial), width * depth)};`,
          )
        : []),
      ...statement(`wire [${width - 1}:0] ${input} = ${this.#expressions.value(data, width)};`),
      ...statement(`genvar ${index};`),
      ...statement('generate'),
      ...statement(
        `for (${index} = 0; ${index} < ${width}; ${index} = ${index} + 1) begin : ${name}`,
        2,
      ),
      ...statement(`reg [${depth - 1}:0] ${line}${initial ? ` = ${start}` : ''};`, 3),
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
