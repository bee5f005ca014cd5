import { formatOf, hull, plural, rangeOf } from '@tapwright/core';
import type { Fact, OutputRule } from '@tapwright/core';
import { peakOf, widest, wordsOf } from '../lifting/bounds.js';
import type { Bound } from '../lifting/bounds.js';
import { derivePrecision, showBound } from '../lifting/precision.js';
import type { Precision } from '../lifting/precision.js';
import { BAND_ROUNDING_SHARE } from './specify.js';
import type { WaveletSpec } from './specify.js';

/** A transform in the fixed-point arithmetic of some structure. */
export interface FixedWavelet extends WaveletSpec {
  readonly precision: Precision;
  /** The inputs are shifted up by this to become words. */
  readonly inputShift: number;
  /** How words become outputs. */
  readonly output: OutputRule;
  /** The most that an output can differ from the real-valued transform, in input steps. */
  readonly errorBound: number;
  readonly facts: readonly Fact[];
}

/** What a structure does at some precision. Lists are by final band. */
export interface ErrorModel {
  /** The bands, with the errors from rounding words. */
  bands(precision: Precision): Bound[];
  /** The error of the inverse from rounding words. */
  inverseError(precision: Precision): number;
  /** The gain of what rounded coefficients change between the samples and each band. */
  misfits(precision: Precision, isInverse: boolean): number[];
  /** A gain by which even exact coefficients miss the wavelet. */
  readonly leastMisfit?: number;
}

/** The error of rounding a word to this many fraction bits. */
function roundingError({ guardBits }: Precision, fraction: number): number {
  return guardBits > fraction ? 0.5 / 2 ** fraction : 0;
}

function describeArithmetic(
  { isInteger, isInverse }: WaveletSpec,
  { guardBits, coeffFrac }: Precision,
  errorBound: number,
): Fact[] {
  const reference = isInverse ? 'inverse of any bands that the samples can have' : 'transform';
  return [
    {
      label: 'Arithmetic',
      value: isInteger
        ? "JPEG 2000's reversible integer steps"
        : `${plural(guardBits, 'guard bit')}, coefficients with up to ${coeffFrac} fraction bits`,
    },
    {
      label: 'Error bound',
      value: `${showBound(errorBound)} input steps from the real-valued ${reference}; ${isInverse ? 'results saturate, and nothing else' : 'nothing'} can overflow`,
    },
  ];
}

/** Derives the precision that is not given. Of its one step, each direction spends a part on the roundings at its ports. */
export function fixWavelet(spec: WaveletSpec, model: ErrorModel): FixedWavelet {
  const { isInverse, sample, asked } = spec;
  const { fraction } = spec.band;
  const samplePeak = Math.max(-Number(rangeOf(sample).min), Number(rangeOf(sample).max));
  const forwardError = (precision: Precision): number => {
    const misfits = model.misfits(precision, false);
    return Math.max(
      ...model.bands(precision).map(({ error }, band) => error + (misfits[band] ?? 0) * samplePeak),
    );
  };
  const forward = derivePrecision(
    asked,
    (each) => forwardError(each) / (1 - 0.5 / 2 ** fraction),
    fraction,
  );
  const bands = model.bands(forward);
  const all = widest(bands);
  const band = formatOf(
    hull([
      rangeOf(spec.band),
      wordsOf({ ...all, error: all.error + roundingError(forward, fraction) }, fraction),
    ]),
  );

  const inverseError = (precision: Precision): number =>
    model
      .misfits(precision, true)
      .reduce(
        (sum, misfit, index) => sum + misfit * peakOf(bands[index] ?? all),
        model.inverseError(precision),
      );
  const precision = isInverse
    ? derivePrecision(asked, (each) => inverseError(each) / (0.5 - BAND_ROUNDING_SHARE), fraction)
    : forward;
  const ofRounding = isInverse
    ? inverseError(precision) +
      roundingError(precision, 0) +
      (spec.isInteger ? 0 : spec.inverseGain / 2 ** (fraction + 1))
    : forwardError(precision) + roundingError(precision, fraction);
  const errorBound = ofRounding + (model.leastMisfit ?? 0) * peakOf(all);
  return {
    ...spec,
    band: { ...band, fraction },
    precision,
    inputShift: precision.guardBits - (isInverse ? fraction : 0),
    output: {
      drop: precision.guardBits - (isInverse ? 0 : fraction),
      round: 'half-up',
      overflow: 'saturate',
      limit: isInverse ? sample : undefined,
    },
    errorBound,
    facts: describeArithmetic(spec, precision, errorBound),
  };
}
