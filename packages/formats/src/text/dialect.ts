import { InputError, quoted } from '@tapwright/core';
import Papa from 'papaparse';
import { inAscii } from './decode.js';

export type DecimalMark = 'point' | 'comma';

/** How a table writes its cells. */
export interface Dialect {
  /** White space separates numbers too, unless it marks thousands. */
  readonly delimiter: ',' | ';' | '\t';
  readonly decimal: DecimalMark;
  readonly hasSpacedThousands: boolean;
  /** Set if a semicolon ends a row, as in MATLAB, and no cell. */
  readonly endsRowsBySemicolon?: boolean;
}

const COMMA_NUMBER = /^[+-]?[\d.]*,\d+(e[+-]?\d+)?$/i;
const COMMA_THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const SPACED_THOUSANDS = /^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d*)?$/;
/** Nobody writes the integers -0 or 05. In 1,050 the comma could still mark thousands. */
const NO_PAIR_OF_INTEGERS = /^-0,|^0,0\d|,0(\d|\d{3,})(e|$)/i;
/** No-break spaces, thin spaces and apostrophes between digits only ever group them. */
const GROUPING_MARKS = /(?<=\d)[\u00a0\u202f\u2009'\u2019](?=\d{3})/g;

const HAS_WORD = /(^|\s)\p{L}/u;
/** Two numbers with a space between them, or a comma that can be no decimal mark. */
const SEVERAL_NUMBERS = /\d\.?(\s+|\s*,\s+|,(?=[+-])|,\d+,(?!\d{3}\b))[+-]?\.?\d/;

export const DATE_OR_TIME = /^(?!\d\.\d\.\d\b)\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?![.\d])|^\d\d?:\d\d/;

function split(line: string, delimiter: string): string[] {
  const cells = line.includes('"')
    ? (Papa.parse<string[]>(line.replace(/"\s+(?=[,;]|$)|(?<=^|[,;]) +"/g, '"'), { delimiter })
        .data[0] ?? [])
    : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

function plainDigits(line: string): string {
  return /[^ -~\t]|'/.test(line) ? inAscii(line).replace(GROUPING_MARKS, '') : line;
}

/** The cells of a line, with numbers spelled the plain way. Empty cells keep their places. */
export function cellsOf(line: string, dialect: Dialect): string[] {
  const { delimiter, decimal, hasSpacedThousands } = dialect;
  const cells = split(plainDigits(line), delimiter);
  return cells.flatMap((cell) => {
    if (cells.length > 1 && (HAS_WORD.test(cell) || DATE_OR_TIME.test(cell))) return cell;
    const isGrouped = hasSpacedThousands && SPACED_THOUSANDS.test(cell);
    const parts = isGrouped ? [cell.replaceAll(' ', '')] : cell.split(/\s+/);
    return parts.map((part) => {
      if (decimal === 'point') return COMMA_THOUSANDS.test(part) ? part.replaceAll(',', '') : part;
      return (POINT_THOUSANDS.test(part) ? part.replaceAll('.', '') : part).replace(',', '.');
    });
  });
}

/** Works out the dialect from the lines that start like numbers. Titles are no evidence. */
export function sniffDialect(lines: readonly string[], stated?: DecimalMark): Dialect {
  const plain = lines.map(plainDigits);
  const data = plain.filter((line) => /^[\s",;]*[+-]?[.,]?\d[^a-df-z]*$/i.test(line));
  const evidence = data.length > 0 ? data : plain;
  const unquoted = evidence.map((line) => line.replace(/"[^"]*"/g, '0').trim());
  const has = (pattern: RegExp): boolean => unquoted.some((line) => pattern.test(line));

  // A semicolon that only ends a list, as in "1, 2, 1;", separates nothing.
  const semicolons = has(/;./) || (has(/;$/) && !has(/,.*,|,\s|\..*,/));
  const commaIsDecimal = stated === 'comma' || (stated === undefined && onlyDecimal(unquoted));
  let delimiter: Dialect['delimiter'] = ',';
  if (semicolons) delimiter = ';';
  else if (has(/\t/) && !has(/,\s|,$/)) delimiter = '\t';
  else if (commaIsDecimal && !evidence.some((line) => line.includes('"'))) delimiter = ';';

  const cells = evidence.flatMap((line) => split(line, delimiter)).filter((cell) => cell !== '');
  const isCellMark = delimiter === '\t' || has(/;./);
  const hasSpacedThousands = delimiter !== ',' && spacesMarkThousands(cells, isCellMark, stated);
  const isRow = (cell: string): boolean =>
    SEVERAL_NUMBERS.test(cell) && !HAS_WORD.test(cell) && !DATE_OR_TIME.test(cell);
  const filledLines = evidence.filter((line) => line.trim() !== '');
  if (has(/;./) && filledLines.length === 1 && !hasSpacedThousands && cells.every(isRow)) {
    return { ...sniffDialect(cells, stated), endsRowsBySemicolon: true };
  }
  return { delimiter, hasSpacedThousands, decimal: stated ?? decimalMarkOf(cells, delimiter) };
}

/**
 * In "1 200;7", the space can only mark thousands. Where all cells are alike, as in "100 200;300 400",
 * they may as well be the rows of a matrix.
 */
function spacesMarkThousands(
  cells: readonly string[],
  areDelimited: boolean,
  stated: DecimalMark | undefined,
): boolean {
  const numeric = cells.filter((cell) => !HAS_WORD.test(cell) && !DATE_OR_TIME.test(cell));
  const spaced = numeric.filter((cell) => cell.includes(' '));
  const [example] = spaced;
  if (example === undefined || !spaced.every((cell) => SPACED_THOUSANDS.test(cell))) return false;
  const groups = new Set(numeric.map((cell) => cell.split(' ').length));
  if (groups.size > 1 || stated === 'comma' || spaced.some((cell) => / 0\d|,/.test(cell)))
    return true;
  if (!areDelimited || stated === 'point') return false;
  throw new InputError(
    `The spaces in ${quoted(example)} may mark thousands, or separate values. Use --decimal comma ` +
      'if they mark thousands, or else --decimal point.',
    'decimal',
  );
}

function decimalMarkOf(cells: readonly string[], delimiter: Dialect['delimiter']): DecimalMark {
  const words = cells.flatMap((cell) => cell.split(/\s+/));
  const withCommas = words.filter((word) => COMMA_NUMBER.test(word));
  if (withCommas.length > 0) {
    if (delimiter !== ';') refuseIfAllGrouped(withCommas, COMMA_THOUSANDS);
    return 'comma';
  }
  // Where semicolons separate cells, a point often marks thousands.
  if (delimiter === ';') {
    refuseIfAllGrouped(
      words.filter((word) => /\d\.\d/.test(word)),
      POINT_THOUSANDS,
    );
  }
  return 'point';
}

function refuseIfAllGrouped(cells: readonly string[], thousands: RegExp): void {
  const [example] = cells;
  if (example === undefined || !cells.every((cell) => thousands.test(cell))) return;
  throw new InputError(
    `The mark in ${quoted(example)} may be for decimals or for thousands. Say which mark is the ` +
      'decimal one, with --decimal comma or --decimal point.',
    'decimal',
  );
}

/** Whether the commas cannot be separators, because the pieces would make no sense as numbers. */
function onlyDecimal(lines: readonly string[]): boolean {
  const words = lines.flatMap((line) => line.split(/\s+/));
  const withCommas = words.filter((word) => word.includes(','));
  if (withCommas.length === 0 || !withCommas.every((word) => COMMA_NUMBER.test(word))) return false;
  if (words.some((word) => word.includes('.'))) return false;
  const isAllBelowOne = withCommas.length > 1 && withCommas.every((word) => /^\D?0,/.test(word));
  return isAllBelowOne || withCommas.some((word) => NO_PAIR_OF_INTEGERS.test(word));
}
