import { at, InputError, quoted } from '@tapwright/core';
import { namesFactor, numbering } from '../text/names.js';
import type { Value } from '../text/numbers.js';
import { filledCells } from '../text/table.js';
import { isVector, namedColumns, namedRows } from '../variables/lists.js';
import { withNumberedJoined } from '../variables/numbered.js';
import { scalarVariable, valuesOf } from '../variables/types.js';
import type { Variable } from '../variables/types.js';
import { roleOf } from './roles.js';

/** A filter whose file says which values are which. */
export interface NamedFilter {
  /** A numerator and a denominator for each stage, or for all of them, with a row for each. */
  readonly pairs: readonly { readonly b: Variable; readonly a: Variable }[];
  /** All else that the file has. */
  readonly others: readonly Variable[];
}

const isNumerator = (variable: Variable): boolean => roleOf(variable) === 'b';
const isDenominator = (variable: Variable): boolean => roleOf(variable) === 'a';

export function isSosMatrix(variable: Variable): boolean {
  return roleOf(variable) === 'sos';
}

/** Three of b and then three of a, however they are numbered. a0 may be headed by its value, 1. */
function isInUsualOrder(lists: readonly Variable[]): boolean {
  const indices = lists.map(({ name = '' }) => Number(/\d+/.exec(name)?.[0]));
  const isInPlace = (list: Variable, place: number): boolean =>
    (place === 3 && list.name === '1') ||
    ((place < 3 ? isNumerator(list) : isDenominator(list)) &&
      !list.name?.startsWith('-') &&
      (place % 3 === 0 ||
        lists[place - 1]?.name === '1' ||
        at(indices, place) === at(indices, place - 1) + 1));
  return lists.length === 6 && lists.every(isInPlace) && at(indices, 4) < at(indices, 5);
}

/** A table with the lists b and a gives those. One with b0, b1 and so on gives them section by section. */
function unpacked(table: Variable): Variable[] {
  const lists = [namedColumns(table), namedRows(table)].find(
    (each) => each.some(isNumerator) && each.some(isDenominator),
  );
  if (!lists) return [table];
  if (!lists.some(({ name = '' }) => numbering(name)) || lists.length === 2) return lists;
  const [first] = lists.map(valuesOf);
  if (isInUsualOrder(lists) && lists.every((list) => valuesOf(list).length === first?.length)) {
    const rowsOf = (part: Variable[]): Value[][] =>
      (first ?? []).map((_, row) => part.map((list) => at(valuesOf(list), row)));
    return [
      { name: 'b', rows: rowsOf(lists.slice(0, 3)) },
      { name: 'a', rows: rowsOf(lists.slice(3)) },
    ];
  }
  const odd = lists.find(
    (list) =>
      valuesOf(list).length !== first?.length ||
      !(isNumerator(list) || isDenominator(list) || namesFactor(list.name ?? '')),
  );
  if (odd) {
    throw new InputError(
      `The heading ${quoted(odd.name ?? '')} is none of b0, b1, b2, a0, a1, a2 and gain, or lacks a value. Correct or remove it.`,
    );
  }
  const [gains, terms] = [true, false].map((isGain) =>
    lists.filter(({ name = '' }) => namesFactor(name) === isGain),
  );
  const sections = (first ?? []).flatMap((_, section) =>
    withNumberedJoined(
      (terms ?? []).map((list) =>
        scalarVariable(list.name ?? '', at(valuesOf(list), section), list.line),
      ),
    ),
  );
  return [...sections, ...(gains ?? []).map((gain) => ({ ...gain, name: 'g' }))];
}

/** Finds numerators and denominators by their names, if there are both. */
export function namedFilterOf(written: readonly Variable[]): NamedFilter | undefined {
  const variables = written.flatMap(unpacked);
  const [numerators, denominators] = [
    variables.filter(isNumerator),
    variables.filter(isDenominator),
  ];
  if (numerators.length === 0 || denominators.length === 0) return undefined;
  if (numerators.length !== denominators.length) {
    throw new InputError(
      `The file has the parts of an IIR filter: ${numerators.length} of b, but ${denominators.length} of a. Give each section both, or pick one with --variable.`,
    );
  }
  return {
    pairs: numerators.map((b, index) => ({ b, a: at(denominators, index) })),
    others: variables.filter((each) => !numerators.includes(each) && !denominators.includes(each)),
  };
}

/** The name of what makes the file an IIR filter, if anything does. */
export function feedbackIn(variables: readonly Variable[]): string | undefined {
  const matrix = variables.find((each) => isSosMatrix(each) && each.rows.length > 0);
  if (matrix) return matrix.name;
  const feedsBack = (a: Variable): boolean =>
    a.firstIndex === 1 ||
    (isVector(a) ? [a.rows.flat()] : a.rows).some((cells) =>
      filledCells(cells).slice(1).some(Boolean),
    );
  return namedFilterOf(variables)?.pairs.find(({ a }) => feedsBack(a))?.a.name;
}
