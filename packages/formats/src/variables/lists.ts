import { at, InputError, listed, quoted, times } from '@tapwright/core';
import { namesCounter } from '../text/names.js';
import type { Value } from '../text/numbers.js';
import { filledCells } from '../text/table.js';
import { valuesOf } from './types.js';
import type { Variable } from './types.js';

const MOST_NAMES_LISTED = 8;

export function widthOf({ rows }: Pick<Variable, 'rows'>): number {
  return rows.reduce((most, { length }) => Math.max(most, length), 0);
}

export function columnOf({ rows }: Pick<Variable, 'rows'>, column: number): Value[] {
  return filledCells(rows.map((cells) => cells[column]));
}

/** Whether it is one row or one column. */
export function isVector({ rows }: Variable): boolean {
  return rows.length === 1 || rows.every((cells) => filledCells(cells).length <= 1);
}

/** The column that only numbers the rows, under a heading that says so. */
export function counterColumnOf(table: Pick<Variable, 'rows' | 'columnNames'>): number | undefined {
  const { rows, columnNames } = table;
  const values = columnOf(table, 0);
  const countsFrom = (first: number): boolean =>
    values.every((value, index) => value === first + index);
  const isCounter =
    columnNames !== undefined &&
    namesCounter(at(columnNames, 0)) &&
    values.length === rows.length &&
    filledCells(at(rows, 0)).length > 1 &&
    (countsFrom(0) || countsFrom(1));
  return isCounter ? 0 : undefined;
}

/** The columns of a table with a heading, as variables. One that numbers the rows is left out. */
export function namedColumns(table: Variable): Variable[] {
  const { columnNames = [], line } = table;
  const counter = counterColumnOf(table);
  return times(columnNames.length, (column) => ({
    name: columnNames[column],
    line,
    rows: [columnOf(table, column)],
  })).filter((each, column) => column !== counter && valuesOf(each).length > 0);
}

/** The rows of a table, as variables, if each has a label. */
export function namedRows({ rows, rowNames = [], rowLines }: Variable): Variable[] {
  if (rowNames.length === 0 || rowNames.includes(undefined)) return [];
  return rows.map((cells, row) => ({
    name: rowNames[row],
    line: rowLines?.[row],
    rows: [filledCells(cells)],
  }));
}

export function namesOf(variables: readonly Variable[], conjunction: 'and' | 'or'): string {
  const names = [...new Set(variables.flatMap(({ name }) => (name ? quoted(name) : [])))];
  const more = names.length > MOST_NAMES_LISTED ? ['others'] : [];
  return listed([...names.slice(0, MOST_NAMES_LISTED), ...more], conjunction);
}

/** The variables, columns or rows that have a name. */
export function variablesNamed(
  variables: readonly Variable[],
  wanted: string,
  flag: string,
): Variable[] {
  const all = variables.flatMap((each) => [each, ...namedColumns(each), ...namedRows(each)]);
  const found = all.filter(({ name }) => name === wanted);
  if (found.length > 0) return found.map((each) => ({ ...each, standing: undefined }));
  const names = namesOf(all, 'or');
  throw new InputError(
    `${flag} is ${quoted(wanted)}, but the file has no such name. ${names ? `Use ${names}` : 'Leave it out'}.`,
  );
}
