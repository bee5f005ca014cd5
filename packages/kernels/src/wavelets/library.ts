import { InputError, listed, quoted, times } from '@tapwright/core';
import filters from './filters.json' with { type: 'json' };

export interface Filters {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** The analysis filters, as PyWavelets has them: `band[k]` is the sum of `taps[j] * x[2k + 1 - j]`. */
export interface Bank extends Filters {
  readonly name: string;
  /** Set for JPEG 2000's 5/3, which is defined on integers. */
  readonly isReversible?: boolean;
}

const STORED = new Map<string, { analysis: number[]; synthesis?: number[] }>(
  Object.entries(filters),
);

export function fromLowPasses(
  name: string,
  analysis: readonly number[],
  synthesis: readonly number[],
): Bank {
  return {
    name,
    low: analysis,
    high: synthesis.map((tap, index) => (index % 2 === 0 ? -tap : tap)),
  };
}

/** JPEG 2000's low band has a gain of 1 at DC, and its high band one of 2 at Nyquist. */
function asInJpeg2000(name: string, { low, high }: Bank): Bank {
  return {
    name,
    low: low.map((tap) => tap / Math.SQRT2),
    high: high.map((tap) => -tap * Math.SQRT2),
    isReversible: name === '5/3',
  };
}

/** `parameter` and `others` are for the message, if there is no such wavelet. */
export function bankNamed(
  name: string,
  parameter = 'wavelet',
  others: readonly string[] = [],
): Bank {
  if (name === '5/3') return asInJpeg2000(name, bankNamed('bior2.2'));
  if (name === '9/7') return asInJpeg2000(name, bankNamed('bior4.4'));
  const stored = STORED.get(name === 'haar' ? 'db1' : name.replace(/^rbio/, 'bior'));
  if (!stored) {
    const known = [
      ...others,
      '5/3',
      '9/7',
      'haar',
      'db1 to db10',
      'sym2 to sym10',
      'coif1 to coif5',
      "PyWavelets' bior and rbio, such as bior4.4",
    ];
    throw new InputError(
      `--${parameter} is ${quoted(name)}, but it must be ${listed(known, 'or')}.`,
      parameter,
    );
  }
  const { analysis, synthesis = analysis.toReversed() } = stored;
  return name.startsWith('rbio')
    ? fromLowPasses(name, synthesis.toReversed(), analysis.toReversed())
    : fromLowPasses(name, analysis, synthesis);
}

function alternating(taps: readonly number[]): number[] {
  return taps.map((tap, index) => (index % 2 === 0 ? tap : -tap));
}

/** The determinant of the polyphase matrix. If it has one term, the signal can be rebuilt. */
export function determinantOf({ low, high }: Filters): number[] {
  const products = times(low.length + high.length, (delay) =>
    alternating(high).reduce((sum, tap, index) => sum + tap * (low[delay - index] ?? 0), 0),
  );
  return products.filter((_, delay) => delay % 2 === 1);
}

/** The filters of the inverse, as PyWavelets' rec_lo and rec_hi. They are the other's, with every second tap negated. */
export function synthesisOf({ low, high }: Filters): Filters {
  const determinant = determinantOf({ low, high }).reduce(
    (most, each) => (Math.abs(each) > Math.abs(most) ? each : most),
    0,
  );
  if (determinant === 0)
    throw new InputError(
      'The two filters lose part of the signal, so they are no wavelet. Check them.',
      'filters',
    );
  return {
    low: alternating(high).map((tap) => tap / determinant),
    high: alternating(low).map((tap) => -tap / determinant),
  };
}
