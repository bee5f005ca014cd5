import { formatOf, InputError, plural, rangeOf, times } from '@tapwright/core';
import type { Format, Size, Warn } from '@tapwright/core';
import { z } from 'zod';
import { coefficient } from '../kit/fields.js';
import { boundOf, weighted, widest, wordsOf } from '../lifting/bounds.js';
import { sampleFields } from '../lifting/kernel.js';
import { precisionFields } from '../lifting/precision.js';
import type { Precision } from '../lifting/precision.js';
import { borderGainsOf } from './border-gains.js';
import { borderOf } from './borders.js';
import { bankNamed, synthesisOf } from './library.js';
import type { Bank } from './library.js';
import { bankListed, HIGH_PASS_NAMES, LOW_PASS_NAMES } from './own-bank.js';
import { finalBands, gainsOf, responsesOfTaps, tapSumsOf } from './responses.js';
import type { BorderGains } from './responses.js';

const MOST_LEVELS = 10;
/** The most that rounding the bands may move the inverse of them, in input steps. */
export const BAND_ROUNDING_SHARE = 0.25;

export const waveletFields = z.object({
  wavelet: z.string().optional().meta({
    description: "JPEG 2000's 5/3 or 9/7, or a name from PyWavelets such as haar, db4 or bior4.4.",
    placeholder: 'NAME',
  }),
  filters: z
    .array(z.array(coefficient))
    .optional()
    .meta({
      description:
        "Your own wavelet: a file with the analysis low-pass and high-pass, as PyWavelets' dec_lo and dec_hi.",
      file: 'matrix',
      shape: {
        rows: [LOW_PASS_NAMES, HIGH_PASS_NAMES],
        unused: ['rec_lo', 'rec_hi', 'Lo_R', 'Hi_R'],
      },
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

/** The axis along which a pass runs. Band `b` is high along x if bit 0 of `b` is set, and along y if bit 1 is. */
export type Axis = 'x' | 'y';

/** What a transform runs on. */
export interface Geometry {
  readonly mode: 'mirror' | 'zero' | 'periodization';
  /** The passes of a forward level, in their order. */
  readonly axes: readonly Axis[];
  /** Of a frame. Missing for an endless stream. */
  readonly size?: Size;
  /** Set if a configuration can make frames shorter than that. */
  readonly hasVariableLength?: boolean;
}

export interface WaveletSpec extends Geometry {
  readonly bank: Bank;
  readonly isInverse: boolean;
  readonly dimensions: 1 | 2;
  /** The number of levels. */
  readonly depth: number;
  readonly sample: Format;
  /** The format of every band, and its fraction bits. */
  readonly band: Format & { readonly fraction: number };
  /** What the user has settled. An architecture derives the rest. */
  readonly asked: Partial<Precision>;
  /** Set for JPEG 2000's reversible steps on integers. */
  readonly isInteger: boolean;
  /** The most that the inverse can make of errors up to 1 in all the bands. */
  readonly inverseGain: number;
  /** Set for mirrored frames. */
  readonly borders?: Readonly<Record<'forward' | 'inverse', BorderGains>>;
}

export function bankOf(
  { wavelet, filters, width }: z.output<typeof waveletFields>,
  warn: Warn,
): Bank {
  if (filters && wavelet === undefined) return bankListed(filters, width, warn);
  if (wavelet !== undefined && !filters) return bankNamed(wavelet);
  const fault = filters ? '--wavelet and --filters are both given' : 'The wavelet is missing';
  throw new InputError(
    `${fault}. Give either a name such as --wavelet 9/7, or --filters FILE.`,
    'wavelet',
  );
}

function bordersOf(
  bank: Bank,
  { mode, axes, size, hasVariableLength }: Geometry,
  levels: number,
): WaveletSpec['borders'] {
  if (mode !== 'mirror' || !size || levels === 1 || borderOf(bank) !== 'symmetric')
    return undefined;
  const sides = hasVariableLength ? undefined : [size.width, size.height].slice(0, axes.length);
  return {
    forward: borderGainsOf(bank, sides, levels, false),
    inverse: borderGainsOf(bank, sides, levels, true),
  };
}

export function specifyWavelet(
  given: z.output<typeof waveletFields>,
  bank: Bank,
  geometry: Geometry,
): WaveletSpec {
  const dimensions = geometry.axes.length as 1 | 2;
  const sample = { width: given.width, signed: !given.unsigned };
  const isInteger = bank.isReversible === true && (given.guardBits ?? 0) === 0;
  const guardBits = isInteger ? 0 : given.guardBits;
  if ((given.bandFrac ?? 0) > (guardBits ?? Infinity)) {
    throw new InputError(
      `--band-frac is ${given.bandFrac}, but the words have only ${plural(guardBits ?? 0, 'guard bit')}. Raise --guard-bits.`,
      'bandFrac',
    );
  }

  const borders = bordersOf(bank, geometry, given.levels);
  const inverseGain = finalBands(
    gainsOf(responsesOfTaps(synthesisOf(bank), dimensions, true, borders?.inverse), given.levels),
  ).reduce((all, each) => all + each);
  const wanted =
    given.bandFrac ?? Math.max(0, Math.ceil(Math.log2(inverseGain / 2 / BAND_ROUNDING_SHARE)));
  const fraction = Math.min(wanted, guardBits ?? Infinity);
  const bands = finalBands(
    tapSumsOf(responsesOfTaps(bank, dimensions, false, borders?.forward), given.levels),
  ).map((sums) => weighted(boundOf(rangeOf(sample)), sums));
  return {
    ...geometry,
    bank,
    isInverse: given.inverse,
    dimensions,
    depth: given.levels,
    sample,
    band: { ...formatOf(wordsOf({ ...widest(bands), error: 1 }, fraction)), fraction },
    asked: { guardBits, coeffFrac: given.coeffFrac },
    isInteger,
    inverseGain,
    borders,
  };
}

/** The sizes of the samples of each level, the finest first. */
export function levelSizes({ width, height }: Size, levels: number): Size[] {
  return times(levels, (level) => ({
    width: Math.ceil(width / 2 ** level),
    height: Math.ceil(height / 2 ** level),
  }));
}
