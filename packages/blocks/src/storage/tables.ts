import {
  at,
  bits,
  concat,
  constant,
  constantValue,
  InputError,
  LIMITS,
  times,
  wrapValue,
} from '@tapwright/core';
import type { Format, Scope, Signal } from '@tapwright/core';

/** What a user can do about tables that are too large. */
export interface TableAdvice {
  readonly parameter: string;
  /** What makes them so large, such as "--chunk-bits 16". */
  readonly cause?: string;
  /** Such as "Lower --chunk-bits." */
  readonly advice: string;
}

/** Refuses `count` different tables with this many address bits, before any word is computed. */
export function requireTablesFit(addressBits: number, count: number, wayOut: TableAdvice): void {
  const { tableWords, allTableWords } = LIMITS;
  const power = (words: number): string => `2^${Math.log2(words)}`;
  const refuse = (subject: string, most: string): never => {
    const cause = wayOut.cause ? `, for ${wayOut.cause}` : '';
    throw new InputError(
      `${subject}${cause}, but the most is ${most}. ${wayOut.advice}`,
      wayOut.parameter,
    );
  };
  if (2 ** addressBits > tableWords) {
    refuse(`A table would have 2^${addressBits} words`, power(tableWords));
  }
  if (count * 2 ** addressBits > allTableWords) {
    refuse(
      `There would be ${count} tables of 2^${addressBits} words`,
      `${power(allTableWords)} words in all`,
    );
  }
}

/** Enough random inputs to read nearly every word of a table. */
export function beatsToCover(addressBits: number): number {
  return 4 * 2 ** addressBits;
}

/** A function of some operands, tabulated. Their bits form the address, the first operand lowest. */
export class FunctionTable {
  readonly words: readonly bigint[];
  readonly #name: string;
  readonly #formats: readonly Format[];

  constructor(
    name: string,
    formats: readonly Format[],
    compute: (...operands: bigint[]) => bigint,
  ) {
    const addressBits = formats.reduce((all, { width }) => all + width, 0);
    requireTablesFit(addressBits, 1, { parameter: 'width', advice: 'Lower --width.' });
    this.#name = name;
    this.#formats = formats;
    this.words = times(2 ** addressBits, (address) => {
      let rest = BigInt(address);
      const operands = formats.map((format) => {
        const operand = wrapValue(rest, format);
        rest >>= BigInt(format.width);
        return operand;
      });
      return compute(...operands);
    });
  }

  /** Stores one copy. Each call of the result is a read port of that copy. */
  place(scope: Scope): (...operands: Signal[]) => Signal {
    if (this.words.length === 1) return () => constant(at(this.words, 0));
    const table = scope.table(this.#name, this.words);
    return (...operands) =>
      table.read(
        concat(this.#formats.map(({ width }, index) => bits(at(operands, index), 0, width))),
      );
  }
}

/** Tables with one read each. Those of one name are copies, so their function must be the same. */
export class Tables {
  readonly #scope: Scope;
  readonly #contents = new Map<string, FunctionTable>();

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** Constant operands take no address bits. With no others, the result is a constant too. */
  read(
    name: string,
    operands: readonly Signal[],
    compute: (...operands: bigint[]) => bigint,
  ): Signal {
    const fixed = operands.map(constantValue);
    const varying = operands.filter((_, index) => fixed[index] === undefined);
    const table =
      this.#contents.get(name) ??
      new FunctionTable(name, varying, (...values) =>
        compute(...fixed.map((value) => value ?? (values.shift() as bigint))),
      );
    this.#contents.set(name, table);
    return table.place(this.#scope)(...varying);
  }
}
