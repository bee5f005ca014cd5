import { add, at, constant, multiply, mux, narrow, shiftRight } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DirectPlan, FilterBankPlan } from '@tapwright/kernels/wavelets';

/** What a sum starts from, so that dropping its low bits rounds it. */
export function halfOf(fraction: number): Signal {
  return constant(fraction > 0 ? 1n << BigInt(fraction - 1) : 0n);
}

/** The word in a sum of products that started from a half. */
export function wordOf({ words, precision }: FilterBankPlan, total: Signal): Signal {
  return narrow(shiftRight(total, precision.coeffFrac), words);
}

/** The coefficient of a multiplier that serves both filters. */
export function tapOf({ taps }: DirectPlan, tap: number, isHigh: Signal): Signal {
  return mux(isHigh, constant(at(taps.high, tap)), constant(at(taps.low, tap)));
}

export interface Element {
  readonly name: string;
  readonly operand: Signal;
  readonly coefficient: Signal;
}

/**
 * A chain of multiply-add elements, as DSP blocks cascade. Each must have its factors a clock after
 * the one before. The sum follows the last factors by one clock, or by two with `registersProducts`.
 */
export function systolicSum(
  scope: Scope,
  elements: readonly Element[],
  start: Signal | undefined,
  registersProducts: boolean,
): Signal {
  return elements.reduce((partial, { name, operand, coefficient }) => {
    const exact = multiply(operand, coefficient);
    const product = scope[registersProducts ? 'register' : 'wire'](`${name}_product`, exact);
    return scope.register(`${name}_partial`, partial ? add(partial, product) : product);
  }, start) as Signal;
}
