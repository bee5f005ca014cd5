import { at, formatOf, hull } from '@tapwright/core';
import type { Format, Range } from '@tapwright/core';
import { impulseResponse, roundingGains, settlingTime } from './responses.js';
import type { RealSection } from './responses.js';

/** Covers the errors of floating point, and the tails of the responses. */
const SAFETY = 1 + 1e-9;

/** What the word lengths of a cascade follow from. */
export interface Analysis {
  /** The least and the greatest output of each section without rounding, in the input's units. */
  readonly swings: readonly { readonly low: number; readonly high: number }[];
  readonly roundingGains: readonly (readonly number[])[];
}

export function analyse(sections: readonly RealSection[], input: Range): Analysis {
  const length = settlingTime(sections);
  const [min, max] = [Number(input.min), Number(input.max)];
  return {
    swings: impulseResponse(sections, length).gains.map(({ positive, negative }) => ({
      low: positive * min - negative * max,
      high: positive * max - negative * min,
    })),
    roundingGains: roundingGains(sections, length),
  };
}

/** The fraction bits of each section's words: as many as keep its peak within that of the last. */
export function fractionsFor({ swings }: Analysis, lastFraction: number): number[] {
  const magnitudes = swings.map(({ low, high }) => Math.ceil(Math.log2(Math.max(-low, high))));
  return magnitudes.map((magnitude) => lastFraction + at(magnitudes, -1) - magnitude);
}

/** For each section, the most that rounding so far can move its output, in its own steps. */
export function roundingErrors(
  { roundingGains: gains }: Analysis,
  fractions: readonly number[],
  errorOfOneRounding: number,
): number[] {
  return fractions.map((fraction, to) =>
    fractions.reduce(
      (error, source, from) =>
        error + SAFETY * errorOfOneRounding * at(at(gains, from), to) * 2 ** (fraction - source),
      0,
    ),
  );
}

/** The words that each section can give if none overflows. */
export function wordRanges(
  { swings }: Analysis,
  fractions: readonly number[],
  errors: readonly number[],
  isNeverNegative: boolean,
): Range[] {
  return swings.map(({ low, high }, index) => {
    const [scale, error] = [SAFETY * 2 ** at(fractions, index), at(errors, index)];
    return {
      min: isNeverNegative ? 0n : BigInt(Math.ceil(low * scale - error)),
      max: BigInt(Math.floor(high * scale + error)),
    };
  });
}

export function wordFormat(ranges: readonly Range[], isNeverNegative: boolean): Format {
  return formatOf(hull([...ranges, { min: isNeverNegative ? 0n : -1n, max: 0n }]));
}
