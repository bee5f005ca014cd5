import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { DATE_OR_TIME } from './dialect.js';
import { numbering } from './names.js';
import { isNumber, isWord, mentionsNumber } from './titles.js';
import { lineHas } from './tokens.js';
import type { Token } from './tokens.js';

/** A line of a table, cut into cells. */
export interface CutLine extends Token {
  readonly cells: readonly string[];
}

/** Words beside a number that change what it is worth. */
const MODIFIER = /^([kKMmuµnp]|[munpµ][VA]|dB\w*|percent|neg(ative)?|minus)$/;

/** Where the last two rows of numbers both have words. A lone row can only start with a label. */
export function labelColumns(lines: readonly CutLine[]): number[] {
  const [last, before] = lines.filter(({ cells }) => cells.some(isNumber)).reverse();
  const cells = last?.cells ?? [];
  const startsWithLabel = !(cells[0] ?? '').split(' ').some(isNumber);
  return cells.flatMap((cell, column) => {
    const isLabel = (column === 0 && startsWithLabel) || isWord(before?.cells[column] ?? '');
    return isLabel && isWord(cell) ? [column] : [];
  });
}

/** Whether the line above the first row is no title, but a row with a faulty or missing value. */
export function isFaultyRow(
  { cells, text }: CutLine,
  below: CutLine,
  labels: readonly number[],
): boolean {
  const [own = '', other = ''] = [cells, below.cells].map((each) => each[labels[0] ?? -1]);
  const isAlike =
    (DATE_OR_TIME.test(own) && DATE_OR_TIME.test(other)) ||
    (numbering(own) !== undefined && numbering(own)?.stem === numbering(other)?.stem);
  if (cells.length !== below.cells.length)
    return isAlike && cells.length === 1 + (labels[0] ?? 0) && /[,;\t]/.test(text);
  const values = cells.filter(
    (cell, column) => !labels.includes(column) && below.cells[column] !== '',
  );
  const numbers = values.filter(isNumber).length;
  const isProse = cells.length <= 2 && !/[,;\t]/.test(text);
  return (
    isAlike ||
    (!isProse && numbers > 0 && (2 * numbers > values.length || values.every(mentionsNumber)))
  );
}

/** Refuses a row that sums up the others. */
export function refuseTotal(label: Token): void {
  if (!/^(total|sum|mean|average)\W*$/i.test(label.text)) return;
  throw new InputError(`${lineHas(label)}, so its row is no more of the same values. Remove it.`);
}

/** Refuses columns of words that are numbers after all, and points out those that modify one. */
export function checkLabels(
  rows: readonly CutLine[],
  columns: readonly number[],
  warn: Warn,
): void {
  for (const column of columns) {
    const labels = rows.map(({ cells, line }) => ({ text: cells[column] ?? '', line }));
    const [first] = labels;
    const all = (pattern: RegExp): boolean => labels.every(({ text }) => pattern.test(text));
    if (!first) continue;
    if (all(/^(0x)?[\da-f]{2,}$/i) && !all(/^([a-f]|adc|dac)\d{0,2}$/i)) {
      throw new InputError(
        `${lineHas(first)}, and its column may be hex words. Use --words hex to read it, or remove it.`,
        'words',
      );
    }
    if (column > 0 && all(/^[ij]$/)) {
      throw new InputError(
        `${lineHas(first)}: the values are complex. Give the real and imaginary parts a column each, without it.`,
      );
    }
    const modifier = labels.find(({ text }) => MODIFIER.test(text));
    const differ = labels.some(({ text }) => text !== first.text);
    if (
      modifier &&
      (column > 0 || /^neg|^minus/.test(modifier.text)) &&
      (differ || /^(dB|k$)/.test(first.text))
    ) {
      warn(
        `${lineHas(modifier)}, which was skipped as a label. The numbers were taken as they stand.`,
      );
    }
  }
}
