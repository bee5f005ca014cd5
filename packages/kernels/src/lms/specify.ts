import { InputError, OVERFLOWS, rangeOf, shiftRange, signed } from '@tapwright/core';
import type { Format, Overflow, Range, Warn } from '@tapwright/core';
import { z } from 'zod';

const MOST_TAPS = 1024;
const MOST_BITS = 32;
const MOST_GUARD_BITS = 48;
/** By default, weights are as wide as samples, but fit the narrow port of a DSP block. */
const DEFAULT_WEIGHT_WIDTHS = { least: 8, most: 18 };
/** With this many guard bits beyond the step size, one step of error moves a weight at an eighth of full scale. */
const SPARE_GUARD_BITS = 2;

const bitCount = (least: number, most: number, description: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(least).max(most).optional().meta({ description, placeholder: 'BITS' });

export const lmsParameters = z.object({
  taps: z.int().min(1).max(MOST_TAPS).default(16).describe('The number of weights.'),
  width: z.int().min(2).max(MOST_BITS).default(16).meta({
    description: 'The width of x and of d, both signed.',
    placeholder: 'BITS',
    input: 'width',
  }),
  muShift: z.int().min(0).max(24).optional().meta({
    description:
      'The step size is 2^-R, with full scale as 1. By default, the largest at which no input makes the filter diverge.',
    placeholder: 'R',
  }),
  weightWidth: bitCount(
    2,
    MOST_BITS,
    'The bits of a weight that filter. By default, --width, but 8 to 18.',
  ),
  weightFrac: bitCount(
    0,
    MOST_BITS,
    'The fraction bits among those. By default all but the sign, so that weights lie within -1 to 1.',
  ),
  guardBits: bitCount(
    0,
    MOST_GUARD_BITS,
    'Further low bits of a weight, which only the update uses. By default, enough that it does not stall.',
  ),
  round: z
    .enum(['half-up', 'floor'])
    .default('half-up')
    .describe('How the increment of a weight is rounded. floor makes the weights drift downwards.'),
  overflow: z
    .enum(OVERFLOWS)
    .default('saturate')
    .describe('What becomes of a weight that leaves its range.'),
  fullError: z
    .boolean()
    .optional()
    .describe(
      'Updates by the whole error, with multipliers. Otherwise by its leading bit, with shifts.',
    ),
  freeze: z
    .boolean()
    .optional()
    .describe('Adds s_axis_config, on which 1 stops the adaptation and 0 lets it go on.'),
  weights: z
    .enum(['none', 'in-turn', 'all'])
    .default('none')
    .describe('Each result also carries the weights that made it: one of them in turn, or all.'),
});

type LmsParameters = z.output<typeof lmsParameters>;

export interface LmsSpec {
  readonly taps: number;
  readonly input: Format;
  /** The bits of a weight that filter. */
  readonly weight: Format;
  readonly weightFraction: number;
  readonly guardBits: number;
  readonly muShift: number;
  /** The bits by which error times sample has more fraction than a weight with its guard bits. */
  readonly updateShift: number;
  readonly round: LmsParameters['round'];
  readonly overflow: Overflow;
  readonly usesFullError: boolean;
  readonly canFreeze: boolean;
  readonly weightsOut: LmsParameters['weights'];
  /** The range of the sum of products, before it loses the weights' fraction bits. */
  readonly exact: Range;
  readonly estimate: Range;
  readonly error: Range;
}

/** An update never adds to the distance from the best weights while mu * |x|^2 is at most 2. */
function stableShift(taps: number): number {
  return Math.max(0, Math.ceil(Math.log2(taps)) - 1);
}

export function specifyLms(given: LmsParameters, warn: Warn): LmsSpec {
  const { taps, width, round, overflow } = given;
  const { least, most } = DEFAULT_WEIGHT_WIDTHS;
  const {
    muShift = stableShift(taps),
    weightWidth = Math.min(Math.max(width, least), most),
    weightFrac = weightWidth - 1,
  } = given;
  if (weightFrac >= weightWidth) {
    throw new InputError(
      `--weight-frac is ${weightFrac}, but weights of ${weightWidth} bits have at most ${weightWidth - 1} ` +
        'fraction bits. Lower it, or raise --weight-width.',
      'weightFrac',
    );
  }
  const enoughGuardBits = Math.max(0, width - 1 - weightFrac + muShift + SPARE_GUARD_BITS);
  const { guardBits = Math.min(enoughGuardBits, MOST_GUARD_BITS) } = given;
  if (muShift < stableShift(taps)) {
    warn(
      `With --mu-shift ${muShift}, inputs near full scale make the filter diverge. None does from ${stableShift(taps)} on.`,
    );
  }
  if (guardBits < enoughGuardBits - SPARE_GUARD_BITS) {
    const effect = round === 'floor' ? 'drift, and may never settle' : 'stop short of their goal';
    warn(
      `With --guard-bits ${guardBits}, small increments are lost, so the weights ${effect}. ${enoughGuardBits} are enough.`,
    );
  }

  const [input, weight] = [signed(width), signed(weightWidth)];
  const [x, w] = [rangeOf(input), rangeOf(weight)];
  const leastProduct = x.min * w.max < x.max * w.min ? x.min * w.max : x.max * w.min;
  const exact = { min: BigInt(taps) * leastProduct, max: BigInt(taps) * x.min * w.min };
  const estimate = shiftRange(exact, -weightFrac);
  return {
    taps,
    input,
    weight,
    weightFraction: weightFrac,
    guardBits,
    muShift,
    updateShift: 2 * (width - 1) + muShift - (weightFrac + guardBits),
    round,
    overflow,
    usesFullError: given.fullError ?? false,
    canFreeze: given.freeze ?? false,
    weightsOut: given.weights,
    exact,
    estimate,
    error: { min: x.min - estimate.max, max: x.max - estimate.min },
  };
}
