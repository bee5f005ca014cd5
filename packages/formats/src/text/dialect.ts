import { InputError, quoted } from '@tapwright/core';
import Papa from 'papaparse';

export type DecimalMark = 'point' | 'comma';

/** How a table writes its cells. */
export interface Dialect {
  /** White space separates numbers too, except in a tab- or semicolon-separated thousand. */
  readonly delimiter: ',' | ';' | '\t';
  readonly decimal: DecimalMark;
}

const COMMA_NUMBER = /^[+-]?[\d.]*,\d+(e[+-]?\d+)?$/i;
const COMMA_THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_THOUSANDS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const SPACED_THOUSANDS = /^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d*)?$/;
/** Nobody writes the integers -0 or 05. In 1,050 the comma could still mark thousands. */
const NO_PAIR_OF_INTEGERS = /^-0,|^0,0\d|,0(\d|\d{3,})(e|$)/i;
/** No-break spaces, thin spaces and apostrophes between digits only ever group them. */
const GROUPING_MARKS = /(?<=\d)[\u00a0\u202f\u2009'\u2019](?=\d{3})/g;

function split(line: string, delimiter: string): string[] {
  const cells = line.includes('"')
    ? (Papa.parse<string[]>(line.replace(/"\s+(?=[,;]|$)|(?<=^|[,;]) +"/g, '"'), { delimiter })
        .data[0] ?? [])
    : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** Full-width digits and the typographer's minus sign become ASCII. */
function plainDigits(line: string): string {
  if (!/[^ -~\t]|'/.test(line)) return line;
  return line
    .replace(/[\uff0b-\uff19]/g, (character) => character.normalize('NFKC'))
    .replaceAll('\u2212', '-')
    .replace(GROUPING_MARKS, '');
}

/** The cells of a line, with numbers spelled the plain way. Empty cells keep their places. */
export function cellsOf(line: string, { delimiter, decimal }: Dialect): string[] {
  const cells = split(plainDigits(line), delimiter);
  return cells.flatMap((cell) => {
    if (cells.length > 1 && /(^|\s)[a-z]/i.test(cell)) return cell;
    const isGrouped = delimiter !== ',' && SPACED_THOUSANDS.test(cell);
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
  if (stated) return { delimiter, decimal: stated };

  const cells = evidence
    .flatMap((line) => split(line, delimiter))
    .flatMap((cell) => cell.split(/\s+/));
  const withCommas = cells.filter((cell) => COMMA_NUMBER.test(cell));
  if (withCommas.length > 0) {
    if (delimiter !== ';') refuseIfAllGrouped(withCommas, COMMA_THOUSANDS);
    return { delimiter, decimal: 'comma' };
  }
  // Where semicolons separate cells, a point often marks thousands.
  if (semicolons)
    refuseIfAllGrouped(
      cells.filter((cell) => /\d\.\d/.test(cell)),
      POINT_THOUSANDS,
    );
  return { delimiter, decimal: 'point' };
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
