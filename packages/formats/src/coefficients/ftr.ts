import { at, InputError, times } from '@tapwright/core';
import { tokensOf } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';

export const FTR_MARK = /^[TR]X +\d +GAIN\b/m;

/** An Analog Devices transceiver's filters: settings, then a `tx,rx` pair on each line. */
export function readFtr({ text }: Reading): Contents {
  const rows = text
    .split('\n')
    .map((line, index) => tokensOf(line.replace(/#.*|^\s*[a-z].*/i, ''), index + 1))
    .filter(({ length }) => length > 0);
  const columns = rows[0]?.length ?? 0;
  const odd = rows.find(({ length }) => length !== columns || length > 2);
  if (odd) {
    throw new InputError(
      `Line ${at(odd, 0).line} is not a pair "tx,rx" like the others. Correct it.`,
    );
  }
  return {
    format: 'Analog Devices .ftr',
    sets: times(columns, (column) => rows.map((row) => requireDecimal(at(row, column)))),
    setNames: ['TX', 'RX'],
    firstByDefault: true,
  };
}
