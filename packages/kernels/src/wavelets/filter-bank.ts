import { at, hull, InputError, rangeOf, scaleToInteger, times } from '@tapwright/core';
import type { Range } from '@tapwright/core';
import { boundOf, peakOf, weighted, widest, wordsOf } from '../lifting/bounds.js';
import type { Bound } from '../lifting/bounds.js';
import { requireWordsFit } from '../lifting/plan.js';
import type { Precision } from '../lifting/precision.js';
import { fixWavelet } from './fixed.js';
import type { FixedWavelet } from './fixed.js';
import { synthesisOf } from './library.js';
import type { Filters } from './library.js';
import { finalBands, gainsOf, misfitsOf, responsesOfTaps, tapSumsOf } from './responses.js';
import type { Responses } from './responses.js';
import type { WaveletSpec } from './specify.js';

/** The filters that a structure really has with rounded coefficients, aligned as the wavelet's own. */
export interface BuiltFilters extends Filters {
  /** The most that rounding adds to a result, in the least steps of the words. */
  readonly noise: number;
}

export interface FilterBankPlan extends FixedWavelet {
  /** Holds every word that goes into a level or comes out of it. */
  readonly words: Range;
}

/** A bank of two plain filters, which rounds each result once. */
export interface DirectPlan extends FilterBankPlan {
  /** Those of the analysis, or of the synthesis for an inverse, times `2^coeffFrac`. They are equally long. */
  readonly taps: { readonly low: readonly bigint[]; readonly high: readonly bigint[] };
}

function filtersFor({ bank }: WaveletSpec, isInverse: boolean): Filters {
  return isInverse ? synthesisOf(bank) : bank;
}

/** The precision and the words of any structure that takes every level through the same two filters. */
export function planFilterBank(
  spec: WaveletSpec,
  build: (coeffFrac: number, isInverse: boolean) => BuiltFilters,
): FilterBankPlan {
  const { depth, dimensions } = spec;
  if (spec.isInteger) {
    throw InputError.referral(
      "The 5/3 is JPEG 2000's transform on integers, which only lifting gives. Use --guard-bits 4 for its filters alone, or leave out --arch.",
      'wavelet',
    );
  }
  const samples = boundOf(rangeOf(spec.sample));
  const responsesFor = (filters: Filters, isInverse: boolean): Responses =>
    responsesOfTaps(
      filters,
      dimensions,
      isInverse,
      spec.borders?.[isInverse ? 'inverse' : 'forward'],
    );
  const levelOf = (
    { guardBits, coeffFrac }: Precision,
    isInverse: boolean,
  ): { responses: Responses; passGain: number; noise: number } => {
    const built = build(coeffFrac, isInverse);
    const gains = at(gainsOf(responsesOfTaps(built, 1, isInverse), 1), 0);
    const passGain = isInverse ? at(gains, 0) + at(gains, 1) : Math.max(...gains);
    return {
      responses: responsesFor(built, isInverse),
      passGain,
      noise: (built.noise / 2 ** guardBits) * (dimensions === 1 ? 1 : 1 + passGain),
    };
  };
  const bandsAt = (precision: Precision): Bound[][] => {
    const { responses, noise } = levelOf(precision, false);
    const gains = gainsOf(responses, depth);
    // The noise of each earlier low band passes the levels after it.
    const amplified = (level: number, band: number): number =>
      gains.slice(0, level).reduce((all, own) => all + at(own, band), 1);
    return tapSumsOf(responses, depth).map((own, level) =>
      own.map((sums, band) => ({
        ...weighted(samples, sums),
        error: noise * amplified(level, band),
      })),
    );
  };

  const fixed = fixWavelet(spec, {
    bands: (precision) => finalBands(bandsAt(precision)),
    inverseError(precision) {
      const { responses, noise } = levelOf(precision, true);
      return noise * gainsOf(responses, depth - 1).reduce((all, own) => all + at(own, 0), 1);
    },
    misfits: (precision, isInverse) =>
      finalBands(
        misfitsOf(
          responsesFor(filtersFor(spec, isInverse), isInverse),
          levelOf(precision, isInverse).responses,
          depth,
        ),
      ),
  });

  const { precision, band, isInverse } = fixed;
  const { responses, passGain, noise } = levelOf(precision, isInverse);
  const around = (peak: number): Bound => ({ low: -peak, high: peak, error: 0 });
  const bandPeak = peakOf(boundOf(rangeOf(band), band.fraction));
  const synthesised = (levels: number): number => {
    const gains = gainsOf(responses, levels);
    return finalBands(gains).reduce(
      (all, gain) => all + gain * bandPeak,
      noise * gains.reduce((all, own) => all + at(own, 0), 1),
    );
  };
  const levels = isInverse
    ? [around(bandPeak), ...times(depth, (level) => around(synthesised(level + 1)))]
    : [samples, ...bandsAt(precision).flat()];
  const entering = isInverse
    ? levels.slice(0, -1)
    : [
        samples,
        ...bandsAt(precision)
          .slice(0, -1)
          .map((own) => at(own, 0)),
      ];
  const betweenPasses =
    dimensions === 1 ? [] : [around(passGain * peakOf(widest(entering)) + noise)];
  const words = hull(
    [...levels, ...betweenPasses].map((bound) => wordsOf(bound, precision.guardBits)),
  );
  requireWordsFit(words);
  return { ...fixed, words };
}

export function planFilters(spec: WaveletSpec): DirectPlan {
  const quantised = (coeffFrac: number, isInverse: boolean): DirectPlan['taps'] => {
    const { low, high } = filtersFor(spec, isInverse);
    const length = 2 * Math.ceil(Math.max(low.length, high.length) / 2);
    const scaled = (taps: readonly number[]): bigint[] =>
      times(length, (index) => scaleToInteger(taps[index] ?? 0, coeffFrac));
    return { low: scaled(low), high: scaled(high) };
  };
  const plan = planFilterBank(spec, (coeffFrac, isInverse) => {
    const { low, high } = quantised(coeffFrac, isInverse);
    const real = (value: bigint): number => Number(value) / 2 ** coeffFrac;
    const isExact = [...low, ...high].every((value) => BigInt.asUintN(coeffFrac, value) === 0n);
    return { low: low.map(real), high: high.map(real), noise: isExact ? 0 : 0.5 };
  });
  return { ...plan, taps: quantised(plan.precision.coeffFrac, spec.isInverse) };
}
