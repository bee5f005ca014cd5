import { at, InputError, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { blankOut } from '../text/decode.js';
import type { Value } from '../text/numbers.js';
import { filledCells, readRows, withoutComment } from '../text/table.js';
import type { Row } from '../text/table.js';
import type { CoefficientFileOptions, Contents, Reading } from './options.js';

type Cells = readonly (Value | undefined)[];

const INNERMOST_BRACKETS = /\[[^[\]]*\]/g;
/** A line that ends in a comma or in dots goes on. */
const ROW_END_OR_LINE_END = /;|(?<=\d\.?)[^\S\n]*\n/;

/** Text and CSV: a row, a column or a table, or lists in brackets as Python and MATLAB print them. */
export function readPlain({ text, options, warn }: Reading): Contents {
  const lines = text.split('\n').map(withoutComment);
  const bracketed = bracketedLists(lines.join('\n'), options.layout === 'rows');
  const decimal = bracketed ? 'point' : options.decimal;
  const rows = [...readRows(bracketed ?? lines, { decimal, warn })];
  const isWrapped = !bracketed && isWrappedList(rows.map(({ line }) => at(lines, line - 1)));
  const layout = options.layout ?? (isWrapped ? 'list' : undefined);
  const cells = bracketed ? rows.map(filledCells) : rows.map((row) => row.cells);
  if (layout === 'rows' && !bracketed) warnOfMisplacedValues(rows, warn);
  const contents = arrange(cells, layout);
  if (options.skip === undefined) contents.sets.forEach(refuseLeadingCount);
  return { ...contents, format: 'text' };
}

/**
 * The same lines with each bracketed list drawn onto the line where it starts, if all the numbers
 * are in such lists. A semicolon in one starts a new row. So does the end of a line, as in MATLAB,
 * if rows are asked for and there is only one list.
 */
function bracketedLists(text: string, wantsRows: boolean): string[] | undefined {
  const lists = text.match(INNERMOST_BRACKETS);
  if (!lists || /(?<![\w.])\d/.test(blankOut(text, INNERMOST_BRACKETS))) return undefined;
  if (lists.some((list) => /\.\.\.\s*,|\d \.\.\. +-?\d/.test(list))) {
    throw new InputError(
      'The list has "..." where values were left out. Save it with numpy.savetxt.',
    );
  }
  const rowEnd = wantsRows && lists.length === 1 ? ROW_END_OR_LINE_END : ';';
  const lines: string[] = [];
  for (const [index, part] of text.split(/(\[[^[\]]*\])/).entries()) {
    const breaks = part.split('\n').length - 1;
    const rows = index % 2 === 1 ? part.split(rowEnd) : [];
    for (const row of rows) lines.push(row.replace(/\.\.\.|\s+/g, ' ').replaceAll(',', ' '));
    for (let blank = rows.length > 0 ? 0 : 1; blank < breaks; blank++) lines.push('');
  }
  return lines;
}

/** In a matrix, a value's place is its meaning, so whatever may move one is pointed out. */
function warnOfMisplacedValues(rows: readonly Row[], warn: Warn): void {
  const gapped = rows.find(({ cells }) => {
    const isFilled = cells.map((cell) => cell !== undefined);
    return isFilled.slice(isFilled.indexOf(true), isFilled.lastIndexOf(true)).includes(false);
  });
  if (gapped) {
    warn(
      `Line ${gapped.line} has an empty cell, which was skipped. If it stands for zero, write 0.`,
    );
  }
  const first = at(rows, 0);
  const top = filledCells(first);
  if (rows.length > 1 && top.length > 2 && top.every((value, column) => value === column)) {
    warn(
      `Line ${first.line} counts up from 0, and was read as a row. If it only numbers the columns, remove it.`,
    );
  }
}

/** A comma that ends every line but the last continues one list. */
function isWrappedList(lines: readonly string[]): boolean {
  const continues = (line: string): boolean => /[^,\s]\s*,\s*$/.test(line);
  return lines.length > 1 && lines.slice(0, -1).every(continues) && !continues(at(lines, -1));
}

/** Makes sets of a table's cells. Unless told, it takes filters to lie along the longer side. */
export function arrange(
  table: readonly Cells[],
  layout: CoefficientFileOptions['layout'],
): Omit<Contents, 'format'> {
  const filled = (cells: Cells): Value[] => cells.filter((cell) => cell !== undefined);
  const rows = table.map(filled);
  const longest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  if (layout === 'list' || (!layout && (rows.length === 1 || longest === 1))) {
    return { sets: [rows.flat()], wasTable: rows.length > 1 && longest > 1 };
  }
  const otherReadings =
    'If it is one long list, use --layout list' +
    (longest === 2 ? '; if its commas are decimal marks, --decimal comma.' : '.');
  if ((layout ?? (longest >= rows.length ? 'rows' : 'columns')) === 'rows') {
    return { sets: rows, setNames: rows.map((_, row) => `row ${row + 1}`), otherReadings };
  }
  const width = table.reduce((most, { length }) => Math.max(most, length), 0);
  const columns = times(width, (column) => ({
    name: `column ${column + 1}`,
    values: filled(table.map((cells) => cells[column])),
  })).filter(({ values }) => values.length > 0);
  return {
    sets: columns.map(({ values }) => values),
    setNames: columns.map(({ name }) => name),
    otherReadings,
  };
}

function refuseLeadingCount(values: readonly Value[]): void {
  const rest = values.slice(1);
  const hasReals = rest.some((value) => typeof value === 'number' && !Number.isInteger(value));
  if (values[0] !== rest.length || rest.length < 2 || !hasReals) return;
  throw new InputError(
    `The first value, ${rest.length}, equals the number of values after it, so it may be a ` +
      'count. Use --skip 1 to leave it out, or --skip 0 to keep it as a coefficient.',
    'skip',
  );
}
