import { bit, concat, narrow, shiftLeft, shiftRight, sum, unsigned, wrap } from '@tapwright/core';
import type { Signal } from '@tapwright/core';

/** `word * 2^fraction + offset`, which takes no adder. */
export function withOffset(word: Signal, fraction: number, offset: Signal): Signal {
  if (fraction === 0 || offset.range.max === 0n) return shiftLeft(word, fraction);
  const { min, max } = shiftLeft(word, fraction).range;
  return narrow(concat([wrap(offset, unsigned(fraction)), word]), {
    min,
    max: max + offset.range.max,
  });
}

/** `value / 2^fraction`, rounded half up. */
export function roundHalfUp(value: Signal, fraction: number): Signal {
  return fraction === 0 ? value : sum([shiftRight(value, fraction)], bit(value, fraction - 1));
}
