import { at, quoted, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { namesCounter, namesScale } from '../text/names.js';
import { isWhole } from '../text/numbers.js';
import { filledCells } from '../text/table.js';
import { columnOf, widthOf } from '../variables/lists.js';
import type { Variable } from '../variables/types.js';

/** A header or a JSON file may give a factor beside the values, for a program to apply. */
export function warnOfFactors(variables: readonly Variable[], warn: Warn): void {
  for (const { name = '', standing, isScalar, rows } of variables) {
    const value = rows[0]?.[0];
    if (standing !== 'aside' || !isScalar || !namesScale(name) || value === 1 || value === 0)
      continue;
    warn(`${quoted(name)} is ${value}, and may be a factor for the values, but was not applied.`);
  }
}

/** A column of row numbers is all that is left of a table that has lost its values. */
export function warnOfCounter(table: Variable, warn: Warn): void {
  const [name] = table.columnNames ?? [];
  const values = filledCells(table.rows.flat());
  if (
    name === undefined ||
    !namesCounter(name) ||
    values.length < 3 ||
    !values.every((value, index) => value === index)
  )
    return;
  warn(
    `The column ${quoted(name)} counts up from 0, and was read as the taps. Check that it is the right one.`,
  );
}

/** In a table, a value's place is its meaning, so whatever may move one is pointed out. */
export function warnOfPlaces(table: Variable, along: 'rows' | 'columns', warn: Warn): void {
  const { rows, rowLines } = table;
  if (!rowLines) return;
  const hasGap = (cells: readonly unknown[]): boolean => {
    const isFilled = cells.map((cell) => cell !== undefined);
    return isFilled.slice(isFilled.indexOf(true), isFilled.lastIndexOf(true)).includes(false);
  };
  const used = times(widthOf(table), (column) => column).filter(
    (column) => columnOf(table, column).length > 0,
  );
  const gappedColumn = used.find((column) => hasGap([0, ...rows.map((cells) => cells[column])]));
  const gapped =
    along === 'rows'
      ? rows.findIndex((cells) => hasGap([0, ...cells.slice(used[0])]))
      : rows.findIndex((cells) => gappedColumn !== undefined && cells[gappedColumn] === undefined);
  if (gapped >= 0) {
    warn(
      `Line ${rowLines[gapped]} has an empty cell, which was skipped. If it stands for zero, write 0.`,
    );
  }
  const top = filledCells(at(rows, 0));
  const below = filledCells(rows.slice(1).flat());
  const isHeadingLike = along === 'rows' ? top.length > 2 : top.length > 1 && !below.every(isWhole);
  if (rows.length > 1 && isHeadingLike && top.every((value, column) => value === column)) {
    warn(
      `Line ${rowLines[0]} counts up from 0, and was read as a row. If it only numbers the columns, remove it.`,
    );
  }
}
