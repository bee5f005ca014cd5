import { at, chunks, InputError, listed, plural, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { isWhole } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { peek } from '../text/peek.js';
import { filledCells } from '../text/table.js';
import type { Cell, Row, Table } from '../text/table.js';
import { counterColumnOf } from '../variables/lists.js';
import { BLOCK_VALUES } from './types.js';
import type { SampleOptions, Samples } from './types.js';

const ROWS_TO_SNIFF = 100;

export function columnNamed(heading: readonly string[] | undefined, name: string): number {
  // Vivado writes a probe's bits behind its name.
  const column =
    heading?.findIndex((each) => each === name || each.replace(/\[.*\]$/, '') === name) ?? -1;
  if (column >= 0) return column;
  const names = listed((heading ?? []).filter(Boolean).slice(0, 12).map(quoted), 'or');
  throw new InputError(
    `--input-variable is ${quoted(name)}, but no column has that name. Use ${names ? `${names}, or ` : ''}--column.`,
    'inputVariable',
  );
}

function placesOf(cells: readonly Cell[]): number[] {
  return cells.flatMap((cell, place) => (cell === undefined ? [] : [place]));
}

function ragged({ line, cells }: Row, places: readonly number[], noun: string): InputError {
  const count = filledCells(cells).length;
  if (count === places.length) {
    return new InputError(
      `${noun} ${line} has its values in other columns than the rest. Give each column a value in every row.`,
    );
  }
  return new InputError(
    `${noun} ${line} has ${plural(count, 'value')}, but others have ${places.length}. Make the rows equally ` +
      'long. If commas are decimal marks, use --decimal comma.',
  );
}

/** Which cells of a row are samples. Those of pandas' index are none, unless columns are counted. */
function pickedPlaces(
  table: Table,
  head: readonly Row[],
  filled: readonly number[],
  options: SampleOptions,
  warn: Warn,
): readonly number[] {
  const { heading } = table;
  const { column, variable } = options;
  if (variable !== undefined) {
    const place = columnNamed(heading, variable);
    if (filled.includes(place)) return [place];
    throw new InputError(
      `The column ${quoted(variable)} holds no numbers. Pick another.`,
      'inputVariable',
    );
  }
  const place = column === undefined ? undefined : filled[column];
  if (place !== undefined && place !== column) {
    const name = heading?.[place] ? `, ${quoted(heading[place])}` : '';
    warn(
      `--column counts only the columns of numbers, so ${column} is the file's column ${place}${name}.`,
    );
  }
  const rows = head.map(({ cells }) => cells);
  const isIndexed =
    heading?.[0] === '' && counterColumnOf({ rows, columnNames: heading }) !== undefined;
  return isIndexed && column === undefined ? filled.slice(1) : filled;
}

function warnOfNumberedHeading([top, ...below]: readonly Row[], warn: Warn): void {
  const values = filledCells(top?.cells ?? []);
  const hasReals = below.some(({ cells }) => !filledCells(cells).every(isWhole));
  if (values.length < 2 || !hasReals || !values.every((value, column) => value === column)) return;
  warn(
    `Line ${top?.line} counts up from 0, and was read as a row. If it only numbers the columns, remove it.`,
  );
}

/** A table with a row for each sample. One row is a list of samples, unless it has a heading. */
export function tableSamples(
  table: Table,
  format: Samples['format'],
  options: SampleOptions,
  warn: Warn,
): Samples {
  const { head, all } = peek(table.rows, ROWS_TO_SNIFF);
  if (head.length === 1 && options.variable === undefined && !(table.heading && options.column)) {
    return { format, columns: 1, blocks: chunks(filledCells(at(head, 0).cells), BLOCK_VALUES) };
  }
  const filled = head
    .map(({ cells }) => placesOf(cells))
    .reduce((most, each) => (each.length > most.length ? each : most), []);
  const places = pickedPlaces(table, head, filled, options, warn);
  warnOfNumberedHeading(head, warn);

  function* frames(): Generator<Value[]> {
    for (const { cells } of all)
      yield filledCells(cells.slice(at(places, 0) > at(filled, 0) ? 1 : 0));
  }
  if (options.keepRows && places.length > 1)
    return { format, columns: 1, blocksAreRows: true, blocks: frames() };

  function* blocks(): Generator<Value[]> {
    let block: Value[] = [];
    for (const row of all) {
      const { cells } = row;
      const isFull = filled.every((place) => cells[place] !== undefined);
      if (!isFull || (cells.length > filled.length && filledCells(cells).length > filled.length)) {
        throw ragged(row, filled, format === 'JSON' ? 'Row' : 'Line');
      }
      for (const place of places) block.push(cells[place] as Value);
      if (block.length < BLOCK_VALUES) continue;
      yield block;
      block = [];
    }
    yield block;
  }
  const columnNames = table.isHeadingComment
    ? undefined
    : table.heading && places.map((place) => table.heading?.[place] ?? '');
  return { format, columns: Math.max(1, places.length), columnNames, blocks: blocks() };
}
