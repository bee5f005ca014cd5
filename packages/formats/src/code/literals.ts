import { at, InputError, times } from '@tapwright/core';
import { fromInteger, isWhole, negated } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { lineHas } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import type { Variable } from '../variables/types.js';

export interface Scalar {
  readonly value: Value;
  /** Set if it has an integer's type, which in C decides how it divides. */
  readonly isInteger?: boolean;
}

export interface List {
  readonly items: readonly Literal[];
  /** Set if its rows are only told apart by the ends of lines. */
  readonly isOfLines?: boolean;
  /** Set if it may be one of Python's, which `*` repeats. */
  readonly mayRepeat?: boolean;
  /** Set if it has one of MATLAB's integer types. */
  readonly roundsResults?: boolean;
}

/** What an expression comes to. */
export type Literal = Scalar | List;

export function isList(literal: Literal): literal is List {
  return 'items' in literal;
}

export function mapScalars(literal: Literal, change: (scalar: Scalar) => Scalar): Literal {
  if (!isList(literal)) return change(literal);
  return {
    isOfLines: literal.isOfLines,
    items: literal.items.map((item) => mapScalars(item, change)),
  };
}

export function negative(literal: Literal): Literal {
  return mapScalars(literal, (scalar) => ({ ...scalar, value: negated(scalar.value) }));
}

export function finite(value: number, where: Token): Scalar {
  if (Number.isFinite(value)) return { value: value + 0 };
  throw new InputError(`${lineHas(where)}, which gives no finite number. Correct the expression.`);
}

export function product(left: Scalar, right: Scalar, where: Token): Scalar {
  const rough = finite(Number(left.value) * Number(right.value), where);
  if (!left.isInteger || !right.isInteger) return rough;
  return { value: fromInteger(BigInt(left.value) * BigInt(right.value)), isInteger: true };
}

export function quotient(left: Scalar, right: Scalar, where: Token): Scalar {
  const { value } = finite(Number(left.value) / Number(right.value), where);
  return { value, isInteger: left.isInteger && right.isInteger && isWhole(value) };
}

export function power(base: Scalar, exponent: Scalar, where: Token): Scalar {
  const { value } = finite(Number(base.value) ** Number(exponent.value), where);
  return { value, isInteger: base.isInteger && exponent.isInteger && isWhole(value) };
}

export function refused(token: Token, what: string): InputError {
  return new InputError(
    `${lineHas(token)}, ${what}. Only signs, factors and transposes are followed: write out the values instead.`,
  );
}

function tooDeep(where: Token): InputError {
  return new InputError(
    `Line ${where.line} has lists and numbers within one list, or lists three deep. Write out one list, or a list of rows.`,
  );
}

/** A list is one row. Brackets that only wrap others mean nothing. */
export function rowsOf(literal: Literal, where: Token): Value[][] {
  if (!isList(literal)) return [[literal.value]];
  const { items } = literal;
  if (!items.some(isList)) return [items.map((item) => (item as Scalar).value)];
  if (!items.every(isList)) throw tooDeep(where);
  if (items.length === 1) return rowsOf(at(items, 0), where);
  return items.map((item) => {
    const rows = rowsOf(item, where);
    if (rows.length > 1 && rows.some(({ length }) => length !== 1)) throw tooDeep(where);
    return rows.flat();
  });
}

export function transposed(literal: Literal, where: Token): Literal {
  if (!isList(literal)) return literal;
  const rows = rowsOf(literal, where);
  const isWrapped = literal.isOfLines && rows.some((row) => row.length !== at(rows, 0).length);
  const table = isWrapped ? [rows.flat()] : rows;
  const { length } = at(table, 0);
  if (table.some((row) => row.length !== length)) {
    throw new InputError(
      `Line ${where.line} transposes rows of different lengths. Make them equally long.`,
    );
  }
  const columnOf = (column: number): List => ({
    items: table.map((row) => ({ value: at(row, column) })),
  });
  return { items: times(length, columnOf) };
}

export function variableOf(name: string | undefined, literal: Literal, where: Token): Variable {
  return {
    name,
    line: where.line,
    rows: rowsOf(literal, where),
    isScalar: !isList(literal),
    rowsAre: isList(literal) && literal.isOfLines ? 'lines' : undefined,
  };
}
