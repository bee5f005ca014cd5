import { InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { cellsOf, sniffDialect } from './dialect.js';
import type { DecimalMark } from './dialect.js';
import { notANumber, parseDecimal } from './numbers.js';
import type { Value } from './numbers.js';

/** A line of numbers. An empty cell is `undefined`, never zero. */
export interface Row {
  readonly line: number;
  readonly cells: readonly (Value | undefined)[];
}

/** The dialect is decided on this many lines. */
const LINES_TO_SNIFF = 1000;
/** Spreadsheets write their errors with a leading #, and those are no comments. */
const COMMENT = /(?:#(?!N\/A|DIV\/0|VALUE!|REF!|NUM!|NAME\?|####$)|^\s*%|\s%\s|\/\/).*/;
/** A misspelt or missing number, which must not pass for a title. */
const BROKEN_NUMBER =
  /^(\(?[+-]?\.?\d(?!.*[a-z]{3}).*|[+-]?(nan|inf(inity)?)|#.*|n\/?a|null|none|[-?])$/i;
const DATE_OR_TIME = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}|^\d\d?:\d\d/;
const PLAIN_INTEGER = /^-?\d{1,15}$/;
const ASSIGNMENT = /^\s*[a-z_]\w*\s*[=:]/i;

export interface TableOptions {
  readonly decimal?: DecimalMark;
  readonly warn: Warn;
}

export function withoutComment(line: string): string {
  return line.replace(COMMENT, '');
}

/**
 * The rows of a table in text or CSV. Comments, empty lines and titles above the numbers are
 * skipped, and so are columns of words.
 */
export function* readRows(lines: Iterable<string>, options: TableOptions): Generator<Row> {
  const { head, all } = peek(lines, LINES_TO_SNIFF);
  const dialect = sniffDialect(head.map(withoutComment), options.decimal);
  const plainCells = (text: string): string[] =>
    cellsOf(
      withoutComment(text)
        .replace(/[[\]{}]|;\s*$/g, ' ')
        .trimEnd(),
      dialect,
    );
  // Words count as labels only if no line goes without them. Elsewhere they are mistakes.
  const isLabelled = !head.some((text) => isNumeric(plainCells(text)));
  const split = (text: string): string[] =>
    plainCells(isLabelled ? text.replace(ASSIGNMENT, '') : text);
  const labels = isLabelled ? labelColumns(head.map(split)) : [];

  let line = 0;
  let started = false;
  for (const text of all) {
    line++;
    // Long recordings are mostly this, which needs no dialect.
    if (PLAIN_INTEGER.test(text)) {
      started = true;
      yield { line, cells: [Number(text) + 0] };
      continue;
    }
    const written = split(text);
    if (written.every((cell) => cell === '')) continue;
    const cells = written.map((cell, column) =>
      labels.includes(column) && isWord(cell) ? '' : cell,
    );
    const values = cells.map(parseDecimal);
    const stray = cells.find((cell, column) => cell !== '' && values[column] === undefined);
    if (stray === undefined && values.some((value) => value !== undefined)) {
      started = true;
      yield { line, cells: values };
    } else if (started || !isTitle(written)) {
      throw notANumber({ text: stray ?? text.trim(), line });
    } else if (written.some(mentionsNumber)) {
      options.warn(`Line ${line}, ${quoted(text.trim())}, was skipped as a title.`);
    }
  }
  if (!started) {
    throw new InputError('The file holds no row of numbers. Check that it is the right one.');
  }
}

/** The first few items, and all of them, without going through the source twice. */
export function peek<Item>(
  items: Iterable<Item>,
  count: number,
): { head: Item[]; all: Iterable<Item> } {
  const iterator = items[Symbol.iterator]();
  const head: Item[] = [];
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    if (head.push(next.value) === count) break;
  }
  function* all(): Generator<Item> {
    yield* head;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return { head, all: all() };
}

function isNumber(cell: string): boolean {
  return parseDecimal(cell) !== undefined;
}

function mentionsNumber(cell: string): boolean {
  return cell.split(' ').some(isNumber);
}

function isNumeric(cells: readonly string[]): boolean {
  return cells.some(isNumber) && cells.every((cell) => cell === '' || isNumber(cell));
}

function isBroken(cell: string): boolean {
  return BROKEN_NUMBER.test(cell) && !DATE_OR_TIME.test(cell);
}

function isWord(cell: string): boolean {
  return cell !== '' && !isNumber(cell) && !isBroken(cell);
}

/** Where the last two rows of numbers both have words. A lone row can only start with a label. */
function labelColumns(rows: readonly (readonly string[])[]): number[] {
  const [last = [], before] = rows.filter((cells) => cells.some(isNumber)).reverse();
  const columns = last.flatMap((cell, column) => (isWord(cell) ? [column] : []));
  const startsWithLabel = !mentionsNumber(last[0] ?? '');
  return columns.filter(
    (column) => (column === 0 && startsWithLabel) || isWord(before?.[column] ?? ''),
  );
}

/** A title may hold numbers, as "32 taps" does, but it is mostly words, and does not start amiss. */
function isTitle(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const [first = ''] = filled;
  if (!isNumber(first)) return isWord(first);
  return filled.filter(isWord).length * 2 >= filled.length;
}

export function filledCells({ cells }: Row): Value[] {
  return cells.filter((cell) => cell !== undefined);
}
