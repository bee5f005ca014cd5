import { at, InputError, sumOf, times } from '@tapwright/core';
import type { Coefficient, Warn } from '@tapwright/core';
import { determinantOf, fromLowPasses, synthesisOf } from './library.js';
import type { Bank, Filters } from './library.js';

/** What PyWavelets, MATLAB and the books call the analysis filters. */
export const LOW_PASS_NAMES = ['dec_lo', 'Lo_D', 'low', 'lo', 'low_pass', 'lp', 'lpf', 'h0'];
export const HIGH_PASS_NAMES = ['dec_hi', 'Hi_D', 'high', 'hi', 'high_pass', 'hp', 'hpf', 'h1'];

const MOST_TAPS = 32;
/** Filters with three digits still reconstruct this well. */
const TOLERANCE = 0.01;

type Lists = readonly (readonly number[])[];

function transposed(lists: Lists): number[][] {
  return times(at(lists, 0).length, (column) => lists.map((row) => row[column] ?? 0));
}

/** The error of the signal that the best inverse gives, as a share of that signal. */
function reconstructionError(filters: Filters): number {
  const sizes = determinantOf(filters).map(Math.abs);
  return sumOf(sizes) / Math.max(...sizes) - 1;
}

/** PyWavelets' `filter_bank`, whose last two filters are the inverse of its first two. */
function isWholeBank([low = [], high = [], ...inverse]: Lists): boolean {
  if (inverse.length !== 2 || !(reconstructionError({ low, high }) < TOLERANCE)) return false;
  const derived = synthesisOf({ low, high });
  return [derived.low, derived.high].every((taps, band) =>
    taps.every((tap, index) => Math.abs(tap - (at(inverse, band)[index] ?? NaN)) < TOLERANCE),
  );
}

/** A file with one value on each line is one filter, or two side by side. */
function filtersIn(lists: Lists): Lists {
  if (lists.length === 0) return lists;
  const bank = [lists, transposed(lists)].find(isWholeBank);
  if (bank) return bank.slice(0, 2);
  return lists.length > 2 ? transposed(lists) : lists;
}

function warnOfFaults(bank: Bank, isPair: boolean, width: number, warn: Warn): void {
  const dcShare = (taps: readonly number[]): number =>
    Math.abs(sumOf(taps)) / sumOf(taps, Math.abs);
  if (dcShare(bank.low) < dcShare(bank.high)) {
    warn(
      'The first of --filters passes less of a constant than the second, but the low-pass comes first. Check their order.',
    );
  }
  const error = reconstructionError(bank);
  if (!(error > TOLERANCE)) {
    if (error * 2 ** (width - 1) <= 1) return;
    warn(
      `--filters reconstruct the signal only to ${error.toPrecision(1)} of its size, which is over a step at ${width} bits. ` +
        'Lifting and the inverse lose as much or more, as the error bound shows. Give the taps more digits.',
    );
    return;
  }
  const advice = isPair
    ? 'Check the taps, and that the two are aligned as in PyWavelets: a zero in front of one may be missing.'
    : 'The low-pass is not orthogonal: check its taps, or give the high-pass too.';
  warn(
    `--filters do not reconstruct the signal: an inverse would be off by up to ${Math.round(100 * error)}%. ${advice}`,
  );
}

/** The user's own: the low-pass and the high-pass, or only the low-pass of an orthogonal wavelet. */
export function bankListed(
  rows: readonly (readonly Coefficient[])[],
  width: number,
  warn: Warn,
): Bank {
  const [low = [], high, ...more] = filtersIn(rows.map((row) => row.map(Number)));
  if (more.length > 0 || low.length < 2 || Math.max(low.length, high?.length ?? 0) > MOST_TAPS) {
    throw new InputError(
      `--filters has ${rows.length} rows of ${rows[0]?.length ?? 0}, but it must be a low-pass and a high-pass of 2 to ${MOST_TAPS} taps, ` +
        "as PyWavelets' dec_lo and dec_hi, or its whole filter_bank. For an orthogonal wavelet, the low-pass will do.",
      'filters',
    );
  }
  const bank = high ? { name: 'own', low, high } : fromLowPasses('own', low, low.toReversed());
  warnOfFaults(bank, high !== undefined, width, warn);
  return bank;
}
