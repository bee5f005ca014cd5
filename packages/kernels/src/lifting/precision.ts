import { InputError } from '@tapwright/core';
import { z } from 'zod';

const MOST_BITS = 40;

export const precisionFields = {
  guardBits: z.int().min(0).max(MOST_BITS).optional().meta({
    description:
      'Fraction bits of the words. By default, so many that results are within one input step.',
    placeholder: 'BITS',
  }),
  coeffFrac: z.int().min(1).max(MOST_BITS).optional().meta({
    description:
      'Fraction bits of the coefficients. By default, so many that results are within one input step.',
    placeholder: 'BITS',
  }),
};

export interface Precision {
  readonly guardBits: number;
  readonly coeffFrac: number;
}

/** The share of the allowed error that rounding the words may take. The coefficients get the rest. */
const WORDS_SHARE = 0.75;

/** The least number of bits that passes a test, if more bits never fail it. */
function leastBits(least: number, isEnough: (bits: number) => boolean): number {
  let [low, high] = [least, MOST_BITS];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isEnough(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Fills in what is not given, so that `excess`, the error as a share of what is allowed, is at most 1. */
export function derivePrecision(
  given: Partial<Precision>,
  excess: (precision: Precision) => number,
  leastGuardBits = 0,
): Precision {
  const fine = (guardBits: number): number => excess({ guardBits, coeffFrac: MOST_BITS });
  const guardBits =
    given.guardBits ?? leastBits(leastGuardBits, (bits) => fine(bits) <= WORDS_SHARE);
  // With too few guard bits, finer coefficients than this would not help.
  const allowed = Math.max(1, fine(guardBits) + 1 - WORDS_SHARE);
  const coeffFrac =
    given.coeffFrac ?? leastBits(2, (bits) => excess({ guardBits, coeffFrac: bits }) <= allowed);
  if (given.guardBits === undefined && guardBits === MOST_BITS) {
    throw new InputError(
      `The steps amplify rounding so much that ${MOST_BITS} guard bits are too few. Use fewer levels, or set --guard-bits.`,
      'guardBits',
    );
  }
  return { guardBits, coeffFrac };
}

/** Rounded up, so that it is still a bound. */
export function showBound(bound: number): number {
  return Math.ceil(bound * 100 - 1e-6) / 100 + 0;
}
