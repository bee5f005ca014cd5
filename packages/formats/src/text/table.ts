import { InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { cellsOf, sniffDialect } from './dialect.js';
import type { DecimalMark, Dialect } from './dialect.js';
import { checkLabels, isFaultyRow, labelColumns, refuseTotal } from './labels.js';
import type { CutLine } from './labels.js';
import { notANumber, parseDecimal } from './numbers.js';
import type { Value } from './numbers.js';
import { peek } from './peek.js';
import { isNumber, isTitle, isWord, skipTitle } from './titles.js';
import { lineHas } from './tokens.js';
import { HEX_LIKE_NAME } from './word-lines.js';

/** An empty cell, or one with a label, is `undefined`, never zero. */
export type Cell = Value | undefined;

/** A line of numbers. */
export interface Row {
  readonly line: number;
  readonly cells: readonly Cell[];
  /** The first of its words, if it has any. */
  readonly label?: string;
}

export interface Table {
  /** A name for each cell of a row. */
  readonly heading?: readonly string[];
  /** Set if the heading is a comment, which may be about anything else. */
  readonly isHeadingComment?: boolean;
  /** Iterate it once. */
  readonly rows: Iterable<Row>;
}

export interface TableOptions {
  readonly decimal?: DecimalMark;
  /** Set if the user has said that the numbers are decimal. */
  readonly isDecimal?: boolean;
  /** Set for samples, whose instruments list their own scales above them. */
  readonly isRecording?: boolean;
  readonly warn: Warn;
}

/** The dialect, the labels and the heading are decided on this many lines. */
export const LINES_TO_SNIFF = 1000;
/** Spreadsheets write their errors with a leading #, and those are no comments. */
const COMMENT = /(?:#(?!N\/A|DIV\/0|VALUE!|REF!|NUM!|NAME\?|####$)|^\s*%|\s%\s|\/\/).*/;
const PLAIN_INTEGER = /^-?(0|[1-9]\d{0,14})$/;
const ASSIGNMENT = /^\s*([\p{L}_][\p{L}\d_]*(?:\s*[[(]\s*-?\d+\s*[\])])?)\s*[=:]/u;
/** Those that hold a list too long to be read as code. Within a line, they are mistakes. */
const OUTER_BRACKETS =
  /^\s*[[{][\s[{]*(?=[-+.\d]|$)|(?<=^|(?:^|[^[\d])\d[\d.]*|\.|^\s*\[+[\d.]+)[\s,]*[\]}][\s\]},;]*$|;\s*$/g;

export function withoutComment(line: string): string {
  return line.replace(COMMENT, '');
}

export function filledCells(cells: readonly Cell[]): Value[] {
  return cells.filter((cell) => cell !== undefined);
}

function isNumeric(cells: readonly string[]): boolean {
  return cells.some(isNumber) && cells.every((cell) => cell === '' || isNumber(cell));
}

function withoutEmptyEnd(cells: readonly string[]): readonly string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** Cuts lines into cells, and reads those that are numbers. */
class LineReader {
  readonly labels: readonly number[];
  readonly #dialect: Dialect;
  readonly #isLabelled: boolean;

  constructor(head: readonly string[], decimal?: DecimalMark) {
    const numbers = head.map((text) => withoutComment(text).replace(ASSIGNMENT, ''));
    this.#dialect = sniffDialect(numbers, decimal);
    // Words count as labels only if no line goes without them. Elsewhere they are mistakes.
    this.#isLabelled = !head.some((text) => isNumeric(this.cells(text)));
    this.labels = this.#isLabelled ? labelColumns(head.flatMap((text) => this.cut(text, 0))) : [];
  }

  cells(text: string): string[] {
    const bare = withoutComment(text).replace(OUTER_BRACKETS, ' ');
    return cellsOf(bare.trimEnd(), this.#dialect);
  }

  /** The rows on a line. `name =` is a label, and also starts a list that goes on below. */
  cut(text: string, line: number): (CutLine & { name?: string })[] {
    const isAssigned = this.#isLabelled || /=.*\d\s*,\s*$/.test(text);
    const [prefix = '', name] = (isAssigned ? ASSIGNMENT.exec(text) : null) ?? [];
    const rest = withoutComment(text).slice(prefix.length);
    const parts = this.#dialect.endsRowsBySemicolon ? rest.split(';') : [rest];
    return parts
      .map((part) => ({ text: withoutComment(text), line, name, cells: this.cells(part) }))
      .filter(({ cells }) => cells.some((cell) => cell !== ''));
  }

  /** The row, or else the cell that is in the way. */
  read({ cells, line, name, text }: CutLine & { name?: string }): Row | string {
    const isLabel = (cell: string, column: number): boolean =>
      this.labels.includes(column) && isWord(cell);
    const values = cells.map(parseDecimal);
    const stray = cells.find(
      (cell, column) => values[column] === undefined && cell !== '' && !isLabel(cell, column),
    );
    if (stray !== undefined) return stray;
    if (values.every((value) => value === undefined)) return text.trim();
    return { line, cells: values, label: name ?? cells.find(isLabel) };
  }
}

/** The heading that pandas writes for columns without names, above a column that numbers the rows. */
function numbersColumns([top, ...below]: readonly CutLine[]): boolean {
  const counts = (cells: readonly (string | undefined)[]): boolean =>
    cells.length > 0 && cells.every((cell, index) => parseDecimal(cell ?? '') === index);
  return (
    top?.cells[0] === '' &&
    counts(withoutEmptyEnd(top.cells).slice(1)) &&
    counts(below.map(({ cells }) => cells[0]))
  );
}

/** Decimal numbers have no zeros in front, and their titles are seldom made of the letters a to f. */
function suspectWords(titles: readonly CutLine[], data: readonly CutLine[], warn: Warn): void {
  const cells = data.flatMap(({ cells, line }) => cells.map((text) => ({ text, line })));
  const numbers = cells.filter(({ text }) => isNumber(text));
  if (!numbers.every(({ text }) => /^\d+(e\d+)?$/i.test(text))) return;
  const isHex = (cell: string): boolean => /^[\da-f]*$/i.test(cell);
  const suspect = titles.find(
    ({ cells }) =>
      cells.every(isHex) && cells.some((cell) => isWord(cell) && !HEX_LIKE_NAME.test(cell)),
  );
  const named = titles.find(({ text }) => /\b(hex(adecimal)?|binary|radix\W*(16|2))\b/i.test(text));
  if (named)
    warn(
      `${lineHas(named)}, but the numbers were read as decimal. For words, use --words hex or --words binary.`,
    );
  if (suspect) {
    throw new InputError(
      `${lineHas(suspect)}, which may be a title or hex words. Use --words hex, or --words decimal to skip it.`,
      'words',
    );
  }
  const padded = numbers.find(
    ({ text }) => /^0\d/.test(text) || (/^[01]{8,}$/.test(text) && /^10*1/.test(text)),
  );
  if (padded) {
    warn(
      `${lineHas(padded)}, which was read as decimal. For words, use --words hex or --words binary.`,
    );
  }
}

function headingOf(
  titles: readonly CutLine[],
  comments: readonly string[][],
  first: CutLine,
): Pick<Table, 'heading' | 'isHeadingComment'> {
  const { length } = withoutEmptyEnd(first.cells);
  const fitting = (lines: readonly (readonly string[])[]): readonly string[] | undefined =>
    lines
      .map(withoutEmptyEnd)
      .findLast((cells) => cells.length >= length && cells.length <= first.cells.length);
  const heading = fitting(titles.map(({ cells }) => cells));
  if (heading) return { heading };
  // R and pandas print no name above the labels of the rows.
  const shifted =
    length > 2 ? fitting(titles.slice(-1).map(({ cells }) => ['', ...cells])) : undefined;
  return shifted ? { heading: shifted } : { heading: fitting(comments), isHeadingComment: true };
}

/**
 * A table in text or CSV. Each cell is a number, empty, in a column of labels, or in a title above
 * the numbers. Anything else stops the read.
 */
export function readTable(lines: Iterable<string>, options: TableOptions): Table {
  const { warn } = options;
  const { head, all } = peek(lines, LINES_TO_SNIFF);
  const reader = new LineReader(head, options.decimal);
  const cut = head.flatMap((text, index) => reader.cut(text, index + 1));
  const firstNumbers = cut.findIndex((each) => typeof reader.read(each) !== 'string');
  const hasNumberedHeading = firstNumbers >= 0 && numbersColumns(cut.slice(firstNumbers));
  const start = firstNumbers < 0 ? cut.length : firstNumbers + Number(hasNumberedHeading);
  const [titles, data] = [cut.slice(0, start), cut.slice(start)];

  if (!options.isDecimal) suspectWords(titles, data, warn);
  const [first] = data;
  const isHeading = ({ cells }: CutLine): boolean =>
    cells.length > 1 &&
    cells.length === first?.cells.length &&
    cells.every((cell) => cell === '' || isWord(cell));
  for (const title of hasNumberedHeading ? titles.slice(0, -1) : titles) {
    const isRow = first && title === titles.at(-1) && isFaultyRow(title, first, reader.labels);
    if (!isRow && (isTitle(title.cells) || title.name !== undefined))
      skipTitle(title, isHeading(title) ? () => undefined : warn, !options.isRecording);
    else throw notANumber({ ...title, text: reader.read(title) as string });
  }
  if (!first) {
    const nearest = titles.find(({ cells }) => cells.some(isNumber));
    const cause =
      nearest &&
      `${lineHas({ ...nearest, text: reader.read(nearest) as string })} among its numbers. Correct or remove it.`;
    throw new InputError(
      `The file holds no row of numbers. ${cause ?? 'Check that it is the right one.'}`,
    );
  }
  if (!options.isDecimal) checkLabels(data, reader.labels, warn);

  function* rows(firstLine: number): Generator<Row> {
    let line = 0;
    for (const text of all) {
      if (++line < firstLine) continue;
      // Long recordings are mostly this, which needs no dialect.
      if (PLAIN_INTEGER.test(text)) {
        yield { line, cells: [Number(text) + 0] };
        continue;
      }
      for (const each of reader.cut(text, line)) {
        const row = reader.read(each);
        if (typeof row === 'string') throw notANumber({ text: row, line });
        if (row.label !== undefined && line > firstLine) refuseTotal({ text: row.label, line });
        yield row;
      }
    }
  }
  const comments = head
    .slice(0, first.line - 1)
    .filter((text) => withoutComment(text).trim() === '')
    .map((text) => text.replace(/^[\s#%/]+|^.*:/g, '').match(/[^\s,;]+/g) ?? []);
  const { heading, isHeadingComment } = headingOf(titles, comments, first);
  const isEmpty = (name: string, column: number): boolean =>
    name !== '' && data.every(({ cells }) => !cells[column]) && !/note|comment|remark/i.test(name);
  const empty = isHeadingComment ? undefined : heading?.find(isEmpty);
  if (empty !== undefined) warn(`The column ${quoted(empty)} is empty.`);
  return { heading, isHeadingComment, rows: rows(first.line) };
}
