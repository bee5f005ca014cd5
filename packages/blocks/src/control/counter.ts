import { add, bits, constant, equal, formatOf, mux, narrow, subtract, sum } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

export interface Counter {
  readonly index: Signal;
  /** From a register, so that it is ready early in the clock. */
  readonly isLast: Signal;
}

/** Counts the enabled clocks from 0 to `count - 1`, again and again. `shorter` can set a lower count, of 2 or more. */
export function counter(scope: Scope, name: string, count: number, shorter?: Signal): Counter {
  if (count === 1) return { index: constant(0), isLast: constant(1) };
  const range = { min: 0n, max: BigInt(count - 1) };
  const index = scope.declareRegister(name, range, { reset: 0n });
  const isLast =
    count === 2
      ? index
      : scope.register(
          `is_last_${name}`,
          equal(index, shorter ? subtract(shorter, constant(2)) : constant(count - 2)),
          { reset: 0n },
        );
  const next = add(index, constant(1));
  const { width } = formatOf(range);
  index.drive(
    count === 2 ** width && !shorter
      ? bits(next, 0, width)
      : mux(isLast, constant(0), narrow(next, range)),
  );
  return { index, isLast };
}

/** Counts the words that have come and not gone. */
export function wordsHeld(
  scope: Scope,
  name: string,
  most: number,
  comes: Signal,
  goes: Signal,
): Signal {
  const range = { min: 0n, max: BigInt(most) };
  const held = scope.declareRegister(name, range, { reset: 0n });
  held.drive(narrow(sum([held, { signal: goes, negate: true }], comes), range));
  return held;
}
