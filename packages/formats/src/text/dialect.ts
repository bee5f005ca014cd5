import { InputError, quoted } from '@tapwright/core';
import Papa from 'papaparse';

export type DecimalMark = 'point' | 'comma';

/** How a table writes its cells. */
export interface Dialect {
  /** White space separates numbers too, except in a tab- or semicolon-separated thousand. */
  readonly delimiter: ',' | ';' | '\t';
  readonly decimal: DecimalMark;
}

const COMMA_NUMBER = /^[+\u2212-]?[\d.]*,\d+(e[+-]?\d+)?$/i;
const COMMA_THOUSANDS = /^[+\u2212-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_THOUSANDS = /^[+\u2212-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const SPACED_THOUSANDS = /^[+\u2212-]?[1-9]\d{0,2}( \d{3})+([.,]\d*)?$/;
/** Nobody writes the integers -0 or 05. In 1,050 the comma could still mark thousands. */
const NO_PAIR_OF_INTEGERS = /^[\u2212-]0,|^0,0\d|,0(\d|\d{3,})(e|$)/i;
/** No-break spaces, thin spaces and apostrophes between digits only ever group them. */
const GROUPING_MARKS = /(?<=\d)[\u00a0\u202f\u2009'\u2019](?=\d{3})/g;

function split(line: string, delimiter: string): string[] {
  const cells = line.includes('"')
    ? (Papa.parse<string[]>(line.replace(/"\s+(?=[,;]|$)|(?<=^|[,;]) +"/g, '"'), { delimiter })
        .data[0] ?? [])
    : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** The cells of a line, with numbers spelled the plain way. Empty cells keep their places. */
export function cellsOf(line: string, { delimiter, decimal }: Dialect): string[] {
  return split(line.replace(GROUPING_MARKS, ''), delimiter).flatMap((cell) => {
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
  const data = lines.filter((line) => /^[\s",;]*[+\u2212-]?[.,]?\d[^a-df-z]*$/i.test(line));
  const evidence = data.length > 0 ? data : lines;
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

  const withCommas = evidence
    .flatMap((line) => split(line, delimiter))
    .flatMap((cell) => cell.replace(GROUPING_MARKS, '').split(/\s+/))
    .filter((cell) => COMMA_NUMBER.test(cell));
  const [example] = withCommas;
  if (example === undefined) return { delimiter, decimal: 'point' };
  if (delimiter !== ';' && withCommas.every((cell) => COMMA_THOUSANDS.test(cell))) {
    throw new InputError(
      `The comma in ${quoted(example)} may mark decimals or thousands. Say which with ` +
        '--decimal comma or --decimal point.',
      'decimal',
    );
  }
  return { delimiter, decimal: 'comma' };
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
