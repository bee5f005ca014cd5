import { at } from '@tapwright/core';
import type { Circuit, Memory, Namespace, Node } from '@tapwright/core';
import { statement } from '../hdl/layout.js';
import { byControl, initialColumns, tapsOf, usualWord } from '../hdl/state.js';
import type { Register, ShiftRegister } from '../hdl/state.js';
import { holdsIntegers } from './expressions.js';
import type { ExpressionWriter } from './expressions.js';
import { assignedLiteral, bitString, subtypeOf, zeros } from './syntax.js';

/** Writes registers and memories in the forms that synthesis recognises. */
export class StateWriter {
  /** The types and signals that the memories written so far need. */
  readonly declarations: string[] = [];
  readonly #circuit: Circuit;
  readonly #expressions: ExpressionWriter;
  readonly #names: Namespace;

  constructor(circuit: Circuit, expressions: ExpressionWriter, names: Namespace) {
    this.#circuit = circuit;
    this.#expressions = expressions;
    this.#names = names;
  }

  /** One process for all, with a condition for each combination of enable and reset. */
  registerProcess(registers: readonly Register[]): string[] {
    if (registers.length === 0) return [];
    const body = byControl(registers).flatMap((group) => {
      const { enable, reset } = at(group, 0).operation;
      const steps = group.map(
        (each) => `${each.name} <= ${this.#expressions.value(each.operation.next, each).text};`,
      );
      if (!reset) return this.#guarded(enable, steps, 3);
      const restarts = group.map(
        (each) => `${each.name} <= ${assignedLiteral(each.operation.initial ?? 0n, each)};`,
      );
      return [
        ...statement(`if ${this.#expressions.condition(reset)} then`, 3),
        ...restarts.flatMap((text) => statement(text, 4)),
        ...statement(enable ? `elsif ${this.#expressions.condition(enable)} then` : 'else', 3),
        ...steps.flatMap((text) => statement(text, 4)),
        ...statement('end if;', 3),
      ];
    });
    return this.#clocked(body, 1);
  }

  /** The write side of a RAM, or the whole of a shift register. Tables have neither. */
  memoryBlock(memory: Memory): string[] {
    const { name, storage } = memory;
    if (storage.kind === 'table') return [];
    if (storage.kind === 'shift-register') return this.#shiftRegister(memory, storage);
    const type = this.#names.claim(`${name}_words`);
    const words = (storage.initial ?? []).flatMap((word, address) =>
      word === 0n ? [] : `${address} => ${assignedLiteral(word, memory)}`,
    );
    this.declarations.push(
      ...statement(`type ${type} is array (0 to ${memory.depth - 1}) of ${subtypeOf(memory)};`),
      ...statement(
        `signal ${name} : ${type} := (${[...words, `others => ${zeros(memory)}`].join(', ')});`,
      ),
    );
    const writes = storage.writes.flatMap(({ address, data, enable }) => {
      const word = `${name}(${this.#expressions.index(address, memory)})`;
      return this.#guarded(
        enable,
        [`${word} <= ${this.#expressions.value(data, memory).text};`],
        3,
      );
    });
    return this.#clocked(writes, 1);
  }

  tableConstant(table: Memory, words: readonly bigint[]): string[] {
    const { name, width, depth } = table;
    const type = this.#names.claim(`${name}_words`);
    const [least, most] = [
      words.reduce((a, b) => (b < a ? b : a)),
      words.reduce((a, b) => (b > a ? b : a)),
    ];
    const element = holdsIntegers(table) ? `integer range ${least} to ${most}` : subtypeOf(table);
    const show = (word: bigint): string =>
      holdsIntegers(table) ? String(word) : bitString(word, width);
    const usual = usualWord(words);
    const exceptions = words.flatMap((word, index) =>
      word === usual ? [] : `${index} => ${show(word)}`,
    );
    const entries =
      usual === undefined ? words.map(show) : [...exceptions, `others => ${show(usual)}`];
    return [
      ...statement(`type ${type} is array (0 to ${depth - 1}) of ${element};`),
      ...statement(`constant ${name} : ${type} := (${entries.join(', ')});`),
    ];
  }

  /** A vector for each data bit: every tool turns that form into shift-register LUTs. */
  #shiftRegister(memory: Memory, { data, enable, initial }: ShiftRegister): string[] {
    const { name, width, depth } = memory;
    const [input = '', index, line] = ['in', 'bit', 'line'].map((part) =>
      this.#names.claim(`${name}_${part}`),
    );
    const bitOf = (word: string): string => (width > 1 ? `${word}(${index})` : word);
    this.declarations.push(
      ...statement(`signal ${input} : ${subtypeOf(memory)} := ${zeros(memory)};`),
    );
    let start = "(others => '0')";
    if (initial?.some(Boolean)) {
      const columns = this.#names.claim(`${name}_initial`);
      const bits = bitString(initialColumns(memory, initial), width * depth);
      this.declarations.push(
        ...statement(
          `constant ${columns} : std_logic_vector(${width * depth - 1} downto 0) := ${bits};`,
        ),
      );
      start = `${columns}(${index} * ${depth} + ${depth - 1} downto ${index} * ${depth})`;
    }
    const shift = `${line} <= ${line}(${depth - 2} downto 0) & ${bitOf(input)};`;
    return [
      ...statement(`${input} <= ${this.#expressions.value(data, memory).text};`),
      ...statement(`${name} : for ${index} in 0 to ${width - 1} generate`),
      ...statement(`signal ${line} : std_logic_vector(${depth - 1} downto 0) := ${start};`, 2),
      ...statement('begin'),
      ...this.#clocked(this.#guarded(enable, [shift], 4), 2),
      ...tapsOf(this.#circuit, memory).flatMap(({ word, address }) =>
        statement(
          `${bitOf(this.#expressions.named(word))} <= ${line}(${this.#expressions.index(address, memory)});`,
          2,
        ),
      ),
      ...statement('end generate;'),
    ];
  }

  #guarded(enable: Node | undefined, steps: readonly string[], depth: number): string[] {
    if (!enable) return steps.flatMap((text) => statement(text, depth));
    const start = `if ${this.#expressions.condition(enable)} then`;
    const oneLine = statement(`${start} ${steps.join(' ')} end if;`, depth);
    if (steps.length === 1 && oneLine.length === 1) return oneLine;
    return [
      ...statement(start, depth),
      ...steps.flatMap((text) => statement(text, depth + 1)),
      ...statement('end if;', depth),
    ];
  }

  #clocked(body: readonly string[], depth: number): string[] {
    const { clock } = this.#circuit;
    return [
      ...statement(`process (${clock}) begin`, depth),
      ...statement(`if rising_edge(${clock}) then`, depth + 1),
      ...body,
      ...statement('end if;', depth + 1),
      ...statement('end process;', depth),
    ];
  }
}
