import { z } from 'zod';
import { InputError } from './errors.js';
import type { Warn } from './errors.js';
import { total } from './integers.js';
import { LIMITS } from './limits.js';
import { at } from './lists.js';
import { contains, rangeOf, signed, signedWidth } from './range.js';

/** A coefficient as the user gave it. Integers beyond 2^53 are `bigint`. */
export type Coefficient = number | bigint;

const DEFAULT_WIDTH = 16;
const MOST_FRACTION_BITS = 256;

/** The parameters of `quantise`, which every kernel with coefficients has. */
export const quantisingParameters = z.object({
  coeffWidth: z
    .int()
    .min(2)
    .max(LIMITS.width)
    .optional()
    .meta({
      description:
        'The signed width that real coefficients are rounded to (16 if not given), and that ' +
        'integers, hex words and binary words have.',
      placeholder: 'BITS',
    }),
  coeffFrac: z
    .int()
    .min(-MOST_FRACTION_BITS)
    .max(MOST_FRACTION_BITS)
    .optional()
    .meta({
      description:
        'Fraction bits of the coefficients. Real ones get as many as fit. For integers, this ' +
        'only places the binary point.',
      placeholder: 'BITS',
    }),
});

export type Quantising = z.output<typeof quantisingParameters>;

/** Coefficients as the hardware holds them: each stands for `value / 2^fraction`. */
export interface Quantised {
  readonly values: readonly bigint[];
  /** The narrowest two's-complement width that holds them. */
  readonly width: number;
  readonly fraction: number;
  /** The real values that were rounded. Missing if the user gave integers. */
  readonly reals?: readonly number[];
}

export type Symmetry = 'symmetric' | 'antisymmetric' | 'none';

/** Takes integers as they are, and rounds real values to the nearest step, ties away from zero. */
export function quantise(
  given: readonly Coefficient[],
  options: Quantising,
  warn: Warn,
): Quantised {
  if (given.every((value) => typeof value === 'bigint' || Number.isInteger(value))) {
    const values = given.map((value) => BigInt(value));
    requireIntegersFit(values, options.coeffWidth);
    return { values, width: signedWidth(values), fraction: options.coeffFrac ?? 0 };
  }

  const reals = given.map(Number);
  const width = options.coeffWidth ?? DEFAULT_WIDTH;
  const finest = finestFraction(reals, width);
  const fraction = options.coeffFrac ?? finest;
  if (fraction > finest) throw overflowError(reals, width, fraction, finest);
  const values = reals.map((real) => scaleToInteger(real, fraction));
  if (values.every((value) => value === 0n)) {
    const advice =
      fraction < finest
        ? `Use --coeff-frac ${finest}, which fills ${width} bits.`
        : 'Raise --coeff-width, or scale the coefficients up.';
    throw new InputError(
      `Every coefficient rounds to zero with ${fraction} fraction bits. ${advice}`,
      'coeffFrac',
    );
  }
  if (options.coeffWidth === undefined) {
    warn(
      `The coefficients are real numbers. They were rounded to ${width} bits with ${fraction} ` +
        'fraction bits; --coeff-width and --coeff-frac change that.',
    );
  }
  return { values, width: signedWidth(values), fraction, reals };
}

/** `real * 2^fraction`, rounded to the nearest integer, ties away from zero. */
export function scaleToInteger(real: number, fraction: number): bigint {
  return BigInt(Math.sign(real) * Math.round(Math.abs(real) * 2 ** fraction));
}

function firstMisfit(values: readonly bigint[], width: number): number {
  const range = rangeOf(signed(width));
  return values.findIndex((value) => !contains(range, value));
}

function requireIntegersFit(values: readonly bigint[], width: number | undefined): void {
  const index = firstMisfit(values, width ?? LIMITS.width);
  if (index < 0) return;
  const value = at(values, index);
  const needed = signedWidth(values);
  const rule =
    needed > LIMITS.width
      ? `the most is ${LIMITS.width}. Rescale the coefficients.`
      : `--coeff-width is ${width}. Raise it to ${needed} or rescale the coefficients.`;
  throw new InputError(
    `Coefficient ${index} is ${value}, which needs ${signedWidth([value])} signed bits, but ${rule}`,
    'coeffWidth',
  );
}

/** The most fraction bits with which every value still fits the width. */
function finestFraction(reals: readonly number[], width: number): number {
  const peak = reals.reduce((most, real) => Math.max(most, Math.abs(real)), 0);
  let fraction = Math.min(width - Math.floor(Math.log2(peak)), MOST_FRACTION_BITS);
  const fits = (): boolean => {
    const values = reals.map((real) => scaleToInteger(real, fraction));
    return firstMisfit(values, width) < 0;
  };
  while (!fits()) fraction -= 1;
  return fraction;
}

function overflowError(
  reals: readonly number[],
  width: number,
  fraction: number,
  finest: number,
): InputError {
  const range = rangeOf(signed(width));
  const index = reals.findIndex((real) => !contains(range, scaleToInteger(real, finest + 1)));
  const wider = width + fraction - finest;
  return new InputError(
    `Coefficient ${index} is ${at(reals, index)}, which does not fit ${width} signed bits with ` +
      `${fraction} fraction bits. Lower --coeff-frac to ${finest}` +
      (wider <= LIMITS.width ? `, or raise --coeff-width to ${wider}.` : '.'),
    'coeffFrac',
  );
}

/** The indices of the first and last values that are not zero. */
export function nonZeroSpan(values: readonly bigint[]): { first: number; last: number } {
  return {
    first: values.findIndex((value) => value !== 0n),
    last: values.findLastIndex((value) => value !== 0n),
  };
}

/** Whether the values mirror about their centre. Zeros at either end are padding, and left out. */
export function symmetryOf(values: readonly bigint[]): Symmetry {
  const { first, last } = nonZeroSpan(values);
  if (first === last) return 'none';
  const span = values.slice(first, last + 1);
  const mirrors = (sign: bigint): boolean =>
    span.every((value, index) => value === sign * at(span, -1 - index));
  if (mirrors(1n)) return 'symmetric';
  return mirrors(-1n) ? 'antisymmetric' : 'none';
}

/** The gain at zero frequency, with the binary point taken into account. */
export function dcGain({ values, fraction }: Quantised): number {
  return Number(total(values)) / 2 ** fraction;
}
