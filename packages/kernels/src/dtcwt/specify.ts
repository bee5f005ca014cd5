import { at, formatOf, InputError, plural, rangeOf } from '@tapwright/core';
import type { Format, Range } from '@tapwright/core';
import { z } from 'zod';
import { HIGH_PASS_NAMES, LOW_PASS_NAMES } from '../wavelets/own-bank.js';
import { coefficient } from '../kit/fields.js';
import { sampleFields } from '../lifting/kernel.js';
import { precisionFields } from '../lifting/precision.js';
import type { Precision } from '../lifting/precision.js';
import { DEEPER_LEVELS, FIRST_LEVELS, firstLevelListed } from './banks.js';
import type { DualBank } from './banks.js';
import { analysisBounds, passageOf } from './bounds.js';
import type { Bound } from './bounds.js';
import { extentsOf } from './geometry.js';
import type { Extent } from './geometry.js';
import { analysisNetwork } from './networks.js';

const MOST_LEVELS = 8;
const USUAL_BAND_FRACTION = 3;

export const dualTreeFields = z.object({
  biort: z
    .enum(['near_sym_a', 'legall', 'farras'])
    .optional()
    .describe(
      "The filters of level 1: the dtcwt package's near_sym_a, which is the default, or legall, or the Farras set.",
    ),
  filters: z
    .array(z.array(coefficient))
    .optional()
    .meta({
      description:
        "Your own level 1: a file with an odd, symmetric low-pass and high-pass, as the package's h0o and h1o.",
      file: 'matrix',
      shape: {
        rows: [
          ['h0o', ...LOW_PASS_NAMES],
          ['h1o', ...HIGH_PASS_NAMES],
        ],
        unused: ['g0o', 'g1o'],
      },
    }),
  qshift: z
    .enum(['qshift_a', 'qshift_b'])
    .default('qshift_a')
    .describe('The filters of the deeper levels, of 10 or of 14 taps.'),
  levels: z
    .int()
    .min(1)
    .max(MOST_LEVELS)
    .default(1)
    .describe('How many times the low band is split.'),
  ...sampleFields,
  ...precisionFields,
  bandFrac: z
    .int()
    .min(0)
    .max(40)
    .optional()
    .meta({
      description: `Fraction bits of the bands. By default ${USUAL_BAND_FRACTION}, or --guard-bits if that is less.`,
      placeholder: 'BITS',
    }),
});

export interface DualTreeSpec {
  /** For each level. */
  readonly banks: readonly DualBank[];
  /** By level and axis, the outermost axis first. */
  readonly extents: readonly (readonly Extent[])[];
  readonly axes: number;
  readonly isInverse: boolean;
  /** Set for the transform that follows each tree only by itself, and so has no phase. */
  readonly isReal: boolean;
  readonly sample: Format;
  /** The format of every lane of the bands. */
  readonly band: Format & { readonly fraction: number };
  /** Of the exact lanes: the details of each level, and then the low band. */
  readonly bandPeaks: readonly number[];
  readonly asked: Partial<Precision>;
}

/** The most that mixing the corners of a cell can amplify, by the number of axes. */
export function mixingGain(axes: number): number {
  return Math.SQRT2 ** (axes - 1);
}

export function boundOfSamples(sample: Format): Bound {
  const { min, max } = rangeOf(sample);
  const peak = Math.max(-Number(min), Number(max));
  return { peak, exactPeak: peak, error: 0 };
}

export function wordsWithin(peak: number, fraction: number): Range {
  const max = BigInt(Math.max(1, Math.floor(peak * (1 + 1e-12) * 2 ** fraction)));
  return { min: -max, max };
}

function requireFit(
  given: z.output<typeof dualTreeFields>,
  sides: readonly number[],
  isReal: boolean,
): void {
  const { levels, biort, filters, inverse, bandFrac = 0, guardBits = Infinity } = given;
  if (biort && filters)
    throw new InputError('--biort and --filters are both given. Leave out one of them.', 'biort');
  const most = Math.max(1, Math.floor(Math.log2(Math.min(...sides))));
  if (levels > most) {
    throw new InputError(
      `--levels is ${levels}, but ${plural(Math.min(...sides), 'sample')} can be halved only ${plural(most, 'time')}. Lower it.`,
      'levels',
    );
  }
  if (isReal && (inverse || levels > 1)) {
    throw new InputError(
      `--real is given, but it has no ${inverse ? 'inverse' : 'deeper levels'}: the borders need the words that it leaves out. Leave it out.`,
      'real',
    );
  }
  if (bandFrac > guardBits) {
    throw new InputError(
      `--band-frac is ${bandFrac}, but the words have only ${plural(guardBits, 'guard bit')}. Raise --guard-bits.`,
      'bandFrac',
    );
  }
}

export function specifyDualTree(
  given: z.output<typeof dualTreeFields>,
  sides: readonly number[],
  isReal = false,
): DualTreeSpec {
  requireFit(given, sides, isReal);
  const first = given.filters
    ? firstLevelListed(given.filters)
    : FIRST_LEVELS[given.biort ?? 'near_sym_a'];
  const extents = extentsOf(sides, given.levels);
  const banks = extents.map((_, level) => (level === 0 ? first : DEEPER_LEVELS[given.qshift]));
  const sample = { width: given.width, signed: !given.unsigned };

  let low = boundOfSamples(sample);
  const details = banks.map((bank) => {
    const network = analysisNetwork(bank);
    const bounds = analysisBounds(
      passageOf(network, network, 0, 0),
      network.inputs,
      sides.length,
      low,
    );
    low = bounds.low;
    return bounds.details.peak * mixingGain(sides.length);
  });
  const bandPeaks = [...details, low.peak];
  const fraction = given.bandFrac ?? Math.min(USUAL_BAND_FRACTION, given.guardBits ?? Infinity);
  return {
    banks,
    extents,
    axes: sides.length,
    isInverse: given.inverse,
    isReal,
    sample,
    band: { ...formatOf(wordsWithin(Math.max(...bandPeaks) + 1, fraction)), fraction },
    bandPeaks,
    asked: { guardBits: given.guardBits, coeffFrac: given.coeffFrac },
  };
}

export function sidesOf({ extents }: Pick<DualTreeSpec, 'extents'>): number[] {
  return at(extents, 0).map(({ length }) => length);
}
