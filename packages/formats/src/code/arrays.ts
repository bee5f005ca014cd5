import { at, chunks, InputError, plural, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import type { Value } from '../text/numbers.js';
import type { Token } from '../text/tokens.js';
import { holds } from './conversions.js';
import type { NumberType } from './conversions.js';

const MOST_PADDED = 4096;

/** The rows of an array with these dimensions. C fills rows up with zeros, and needs no inner braces. */
export function shapedRows(
  name: Token,
  written: readonly Value[][],
  dimensions: readonly (number | undefined)[],
  warn: Warn,
): readonly Value[][] {
  const start = `Line ${name.line} declares ${name.text}`;
  const [height, width] = dimensions.length > 1 ? dimensions : [1, dimensions[0]];
  if (dimensions.length > 2)
    throw new InputError(`${start} with ${dimensions.length} dimensions. Give a list or a table.`);
  const flat = at(written, 0);
  if (dimensions.length < 2) {
    if (
      width !== undefined &&
      written.length === 1 &&
      width !== flat.length &&
      flat.some(Boolean)
    ) {
      warn(
        `${start} with ${plural(width, 'value')}, but gives ${flat.length}. Only those were read.`,
      );
    }
    return written;
  }
  const columns = width ?? (written.length === 1 && height ? flat.length / height : undefined);
  if (columns === undefined && written.length > 1) return written;
  if (columns === undefined || !Number.isInteger(columns) || columns < 1 || columns > MOST_PADDED) {
    throw new InputError(
      `${start} with rows of an unknown length. Put each row in braces of its own.`,
    );
  }
  if (width === undefined)
    warn(`${start} with rows of an unknown length. They were taken to have ${columns} values.`);
  const rows = written.length === 1 ? chunks(flat, columns) : written;
  if (rows.some(({ length }) => length > columns)) {
    throw new InputError(
      `${start} with rows of ${columns}, but gives a longer one. Correct either.`,
    );
  }
  if (height !== undefined && height !== rows.length && flat.some(Boolean)) {
    warn(`${start} with ${plural(height, 'row')}, but gives ${rows.length}. Only those were read.`);
  }
  return rows.map((row) => times(columns, (column) => row[column] ?? 0));
}

export function warnOfMisfit(
  name: Token,
  rows: readonly Value[][],
  type: NumberType,
  warn: Warn,
): void {
  const misfit = rows.flat().find((value) => !holds(type, value));
  if (misfit === undefined) return;
  warn(
    `Line ${name.line} gives ${name.text} the value ${misfit}, which its type cannot hold. It was read as written.`,
  );
}
