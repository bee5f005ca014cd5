import { at, InputError, times } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import { runsOf } from '../text/tokens.js';
import { listVariable } from './types.js';
import type { Contents, Reading } from './types.js';

export const FTR_MARK = /^[TR]X +\d +GAIN\b/m;

/** The rates, bandwidths and gain steps of the transceiver, which are no part of the taps. */
const SETTING = /^\s*(R|BW)?[TR]X\b.*/i;
const SIDES = ['TX', 'RX'];

/** An Analog Devices transceiver's filters: settings, then a `tx,rx` pair on each line. */
export function readFtr({ text }: Reading): Contents {
  const rows = text
    .split('\n')
    .map((line, index) => runsOf(line.replace(/#.*/, '').replace(SETTING, ''), index + 1))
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
    variables: times(columns, (column) =>
      listVariable(
        rows.map((row) => requireDecimal(at(row, column))),
        SIDES[column],
      ),
    ),
    firstByDefault: true,
  };
}
