import { InputError, times } from '@tapwright/core';
import type { Value } from '../text/numbers.js';

/** An array of numbers in a file. Nothing is unpacked until it is read. */
export interface StoredArray {
  readonly name?: string;
  readonly shape: readonly number[];
  readonly isComplex: boolean;
  readonly isColumnMajor: boolean;
  /** Elements in the order of the file. A complex one gives two values. */
  read(first: number, count: number): Value[];
}

/** A variable that is no array of numbers. */
export interface OtherVariable {
  readonly name?: string;
  /** Completes "It is ...". */
  readonly unusable: string;
}

export type Variable = StoredArray | OtherVariable;

/** What a variable is called if it can hold no numbers at all. */
export const TEXT = 'text';
export const EMPTY = 'empty';

const MOST_VARIABLES = 10_000;

export function requireFewVariables(count: number): void {
  if (count <= MOST_VARIABLES) return;
  throw new InputError(
    `The file has over ${MOST_VARIABLES} variables, which is the most. Save the one you need alone.`,
  );
}

export function isArray(variable: Variable): variable is StoredArray {
  return 'shape' in variable;
}

export function elementsIn(shape: readonly number[]): number {
  return shape.reduce((product, size) => product * size, 1);
}

/** The shape without its dimensions of 1, which change no element's place. */
export function squeezed(shape: readonly number[]): number[] {
  return shape.filter((size) => size !== 1);
}

/** Takes `run` values from each of some equally long lists in turn. */
export function interleaved(lists: readonly (readonly Value[])[], run = 1): Value[] {
  const length = lists[0]?.length ?? 0;
  const values = new Array<Value>(length * lists.length);
  let next = 0;
  for (let start = 0; start < length; start += run)
    for (const list of lists)
      for (let index = start; index < start + run; index++) values[next++] = list[index] as Value;
  return values;
}

/** Some rows of a table, one after the other. A volume's frames lie one below the other. */
export function readRows(array: StoredArray, firstRow: number, count: number): Value[] {
  const shape = squeezed(array.shape);
  const planes = shape.length === 3 ? (shape.shift() ?? 1) : 1;
  const [height = 1, columns = 1] = shape;
  if (!array.isColumnMajor || columns === 1) return array.read(firstRow * columns, count * columns);

  const placeOf = (row: number): number => (row % height) * planes + Math.floor(row / height);
  const columnFrom = (start: number): Value[] =>
    planes === 1
      ? array.read(start + firstRow, count)
      : times(count, (row) => array.read(start + placeOf(firstRow + row), 1)).flat();
  return interleaved(
    times(columns, (column) => columnFrom(column * height * planes)),
    array.isComplex ? 2 : 1,
  );
}
