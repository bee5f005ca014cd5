import { at, formatOf, hull, InputError, plural, rangeOf, times } from '@tapwright/core';
import type { Format, OutputRule, Range, Size } from '@tapwright/core';
import { z } from 'zod';
import { coefficient } from '../fields.js';
import { boundOf, peakOf, widest, wordsOf } from '../lifting/bounds.js';
import type { Bound } from '../lifting/bounds.js';
import { sampleFields } from '../lifting/kernel.js';
import { requireWordsFit } from '../lifting/plan.js';
import { derivePrecision, precisionFields } from '../lifting/precision.js';
import type { Precision } from '../lifting/precision.js';
import { fixStep, inverseOf, isScaling } from '../lifting/steps.js';
import type { Step } from '../lifting/steps.js';
import { requireMirrorable } from './borders.js';
import { factorBank, misfitOf } from './factoring.js';
import { forwardLevels, inverseLevels } from './levels.js';
import type { Axis, Level, Recipe } from './levels.js';
import { bankListed, bankNamed } from './library.js';
import type { Bank } from './library.js';
import { misfitsOf } from './responses.js';
import type { Transform } from './responses.js';

const MOST_LEVELS = 8;
/** The most that rounding the bands may move the inverse of them, in input steps. */
const BAND_ROUNDING_SHARE = 0.25;
const FINEST: Precision = { guardBits: 60, coeffFrac: 60 };

export const waveletFields = z.object({
  wavelet: z.string().optional().meta({
    description: "JPEG 2000's 5/3 or 9/7, or a name from PyWavelets such as haar, db4 or bior4.4.",
    placeholder: 'NAME',
  }),
  filters: z.array(z.array(coefficient)).optional().meta({
    description:
      "Your own wavelet: a file with the analysis low-pass and high-pass, as PyWavelets' dec_lo and dec_hi.",
    file: 'matrix',
  }),
  levels: z
    .int()
    .min(1)
    .max(MOST_LEVELS)
    .default(1)
    .describe('How many times the low band is split.'),
  ...sampleFields,
  ...precisionFields,
  bandFrac: z.int().min(0).max(40).optional().meta({
    description:
      'Fraction bits of the bands. By default, so many that rounding them moves the inverse by a quarter step.',
    placeholder: 'BITS',
  }),
});

export interface WaveletSpec {
  readonly bank: Bank;
  readonly isInverse: boolean;
  readonly dimensions: 1 | 2;
  /** The frame, whose ends are mirrored. Missing for an endless stream. */
  readonly size?: Size;
  /** The finest first. On an endless stream, their steps end in a scaling, and have the bands' delays. */
  readonly levels: readonly Level[];
  readonly precision: Precision;
  readonly sample: Format;
  /** The format of every band, and its fraction bits. */
  readonly band: Format & { readonly fraction: number };
  /** The inputs are shifted up by this to become words. */
  readonly inputShift: number;
  /** How words become outputs. */
  readonly output: OutputRule;
  /** The most that an output can differ from the real-valued transform, in input steps. */
  readonly errorBound: number;
}

export function bankOf({ wavelet, filters }: z.output<typeof waveletFields>): Bank {
  if (filters && wavelet === undefined) return bankListed(filters);
  if (wavelet !== undefined && !filters) return bankNamed(wavelet);
  const fault = filters ? '--wavelet and --filters are both given' : 'The wavelet is missing';
  throw new InputError(
    `${fault}. Give either a name such as --wavelet 9/7, or --filters FILE.`,
    'wavelet',
  );
}

/** On frames, the scalings of all the passes are one for each band. On a stream they stay among the steps, for their delays. */
function transformOf(
  scheme: readonly Step[],
  dimensions: number,
  isFramed: boolean,
  isInverse: boolean,
): Transform {
  const [low, high] = scheme
    .filter(isScaling)
    .map(({ taps }) => (isFramed ? at(taps, 0).coefficient : 1)) as [number, number];
  const factors = dimensions === 1 ? [low, high] : [low * low, high * low, low * high, high * high];
  const directed = (steps: readonly Step[]): readonly Step[] =>
    isInverse ? inverseOf(steps) : steps;
  return {
    isInverse,
    dimensions,
    steps: directed(scheme.filter((step) => !isFramed || !isScaling(step))),
    scales: factors.flatMap((coefficient) =>
      directed([{ target: 0, source: 0, taps: [{ delay: 0, coefficient }] }]),
    ),
  };
}

function recipeOf(
  ideal: Transform,
  axes: readonly Axis[],
  { guardBits, coeffFrac }: Precision,
): Recipe {
  const fixed = (steps: readonly Step[]): Recipe['steps'] =>
    steps.map((step) => fixStep(step, coeffFrac));
  return {
    ...ideal,
    axes: ideal.isInverse ? axes.toReversed() : axes,
    steps: fixed(ideal.steps),
    scales: fixed(ideal.scales),
    guardBits,
  };
}

/** Of all the bands by level, those that leave a forward transform: the details, and the last low band. */
function finalBands<Band>(bands: readonly (readonly Band[])[]): Band[] {
  return bands.flatMap((own, index) => own.slice(index === bands.length - 1 ? 0 : 1));
}

/** The error of rounding a word to this many fraction bits. */
function roundingError({ guardBits }: Precision, fraction: number): number {
  return guardBits > fraction ? 0.5 / 2 ** fraction : 0;
}

export function specifyWavelet(
  given: z.output<typeof waveletFields>,
  axes: readonly Axis[],
  size: Size | undefined,
): WaveletSpec {
  const bank = bankOf(given);
  const dimensions = axes.length as 1 | 2;
  if (size)
    requireMirrorable(bank, size, dimensions, given.levels, dimensions === 1 ? 'length' : 'size');
  const scheme = factorBank(bank);
  const [analysis, synthesis] = [false, true].map((isInverse) =>
    transformOf(scheme, dimensions, size !== undefined, isInverse),
  ) as [Transform, Transform];
  const sample = { width: given.width, signed: !given.unsigned };
  const samples = boundOf(rangeOf(sample));
  const isInteger = bank.isReversible && (given.guardBits ?? 0) === 0;
  if ((given.bandFrac ?? 0) > (isInteger ? 0 : (given.guardBits ?? Infinity))) {
    throw new InputError(
      `--band-frac is ${given.bandFrac}, but the words have only ${plural(given.guardBits ?? 0, 'guard bit')}. Raise --guard-bits.`,
      'bandFrac',
    );
  }

  const forward = (precision: Precision): ReturnType<typeof forwardLevels> =>
    forwardLevels(recipeOf(analysis, axes, precision), samples, given.levels);
  const inverse = (precision: Precision, bands: Bound): ReturnType<typeof inverseLevels> =>
    inverseLevels(
      recipeOf(synthesis, axes, precision),
      times(given.levels, () => synthesis.scales.map(() => bands)),
    );
  const misfits = (ideal: Transform, precision: Precision): number[] =>
    finalBands(misfitsOf(ideal, recipeOf(ideal, axes, precision), given.levels));
  const withError = (error: number): Bound => ({ low: 0, high: 0, error });

  const inverseGain = inverse(FINEST, withError(1)).samples.error;
  const wantedFraction =
    given.bandFrac ?? Math.max(0, Math.ceil(Math.log2(inverseGain / 2 / BAND_ROUNDING_SHARE)));
  const guardBits = isInteger ? 0 : given.guardBits;
  const fraction = Math.min(wantedFraction, guardBits ?? Infinity);
  // Of its one step, each direction spends a part on the roundings at its ports.
  const precisionFor = (errorAt: (precision: Precision) => number, allowed: number): Precision =>
    derivePrecision({ ...given, guardBits }, (each) => errorAt(each) / allowed, fraction);

  const forwardError = (precision: Precision): number => {
    const errors = finalBands(forward(precision).bands).map(({ error }) => error);
    return Math.max(
      ...misfits(analysis, precision).map(
        (misfit, band) => misfit * peakOf(samples) + at(errors, band),
      ),
    );
  };
  const forwardPrecision = precisionFor(forwardError, 1 - 0.5 / 2 ** fraction);
  const analysed = forward(forwardPrecision);
  const bands = widest(finalBands(analysed.bands));
  const band = {
    ...formatOf(
      wordsOf(
        { ...bands, error: bands.error + roundingError(forwardPrecision, fraction) },
        fraction,
      ),
    ),
    fraction,
  };

  const peaks = finalBands(analysed.bands).map(peakOf);
  const inverseError = (precision: Precision): number =>
    misfits(synthesis, precision).reduce(
      (all, misfit, index) => all + misfit * at(peaks, index),
      inverse(precision, withError(0)).samples.error,
    );
  const precision = given.inverse
    ? precisionFor(inverseError, 0.5 - BAND_ROUNDING_SHARE)
    : forwardPrecision;
  const { levels } = given.inverse
    ? inverse(precision, boundOf(rangeOf(band), fraction))
    : analysed;
  requireWordsFit(
    hull(
      levels.flatMap(({ passes }) =>
        passes.flatMap(({ steps }) => steps.map(({ words }): Range => words)),
      ),
    ),
  );

  const ofFactoring = misfitOf(bank, scheme) * dimensions * given.levels * peakOf(bands);
  const ofRounding = given.inverse
    ? inverseError(precision) +
      roundingError(precision, 0) +
      (isInteger ? 0 : inverseGain / 2 ** (fraction + 1))
    : forwardError(precision) + roundingError(precision, fraction);
  return {
    bank,
    isInverse: given.inverse,
    dimensions,
    size,
    levels,
    precision,
    sample,
    band,
    inputShift: precision.guardBits - (given.inverse ? fraction : 0),
    output: {
      drop: precision.guardBits - (given.inverse ? 0 : fraction),
      round: 'half-up',
      overflow: 'saturate',
      limit: given.inverse ? sample : undefined,
    },
    errorBound: ofFactoring + ofRounding,
  };
}

/** The sizes of the samples of each level, the finest first. */
export function levelSizes({ width, height }: Size, levels: number): Size[] {
  return times(levels, (level) => ({
    width: Math.ceil(width / 2 ** level),
    height: Math.ceil(height / 2 ** level),
  }));
}
