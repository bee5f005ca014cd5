import { InputError } from '@tapwright/core';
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
/** A misspelt number, which must not pass for a title. */
const BROKEN_NUMBER = /^([+\u2212-]?\.?\d(?!.*[a-z]{3}).*|[+-]?(nan|inf(inity)?)|#.*)$/i;
const DATE_OR_TIME = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}|^\d\d?:\d\d/;

export function withoutComment(line: string): string {
  return line.replace(COMMENT, '');
}

/**
 * The rows of a table in text or CSV. Comments, empty lines and titles above the numbers are
 * skipped, and so is a label in front of each row, if all have one.
 */
export function* readRows(lines: Iterable<string>, decimal?: DecimalMark): Generator<Row> {
  const iterator = lines[Symbol.iterator]();
  const head: string[] = [];
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    if (head.push(withoutComment(next.value)) === LINES_TO_SNIFF) break;
  }
  const dialect = sniffDialect(head, decimal);
  const split = (text: string): string[] =>
    cellsOf(text.replace(/[[\]{}]|;\s*$/g, ' ').trimEnd(), dialect);
  const isLabelled = !head.some((text) => isNumeric(split(text)));

  let line = 0;
  let started = false;
  const rowOf = (text: string): Row | undefined => {
    line++;
    const all = split(text);
    if (all.every((cell) => cell === '')) return undefined;
    const cells = isLabelled ? withoutLabel(all) : all;
    const values = cells.map(parseDecimal);
    const stray = cells.find((cell, index) => cell !== '' && values[index] === undefined);
    if (stray === undefined && values.some((value) => value !== undefined)) {
      started = true;
      return { line, cells: values };
    }
    if (started || !isTitle(all)) throw notANumber({ text: stray ?? text.trim(), line });
    return undefined;
  };

  function* remaining(): Generator<string> {
    yield* head;
    for (let next = iterator.next(); !next.done; next = iterator.next()) {
      yield withoutComment(next.value);
    }
  }
  for (const text of remaining()) {
    const row = rowOf(text);
    if (row) yield row;
  }
  if (!started)
    throw new InputError('The file holds no row of numbers. Check that it is the right one.');
}

function isNumeric(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  return filled.length > 0 && filled.every((cell) => parseDecimal(cell) !== undefined);
}

function isBroken(cell: string): boolean {
  return BROKEN_NUMBER.test(cell) && !DATE_OR_TIME.test(cell);
}

/** A label is one word, or a word and an equals sign, as in `h = 1 2 1`. */
function withoutLabel(cells: readonly string[]): readonly string[] {
  const [label = '', second] = cells;
  if (parseDecimal(label) !== undefined || isBroken(label)) return cells;
  return cells.slice(second === '=' ? 2 : 1);
}

/** A title may hold numbers, as "32 taps" does, but it has a word, and does not start amiss. */
function isTitle(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const [first = ''] = filled;
  if (parseDecimal(first) === undefined) return !isBroken(first.replace(/^\(/, ''));
  const words = filled.filter((cell) => parseDecimal(cell) === undefined);
  return words.length * 2 >= filled.length && !words.every(isBroken);
}

export function filledCells({ cells }: Row): Value[] {
  return cells.filter((cell) => cell !== undefined);
}
