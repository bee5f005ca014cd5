import { add, constant, constantValue, equal, mux, narrow, not, or } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** A flag that differs from its usual value in more slots than this comes from a table. */
const MOST_COMPARISONS = 4;

/** High in one slot of a schedule. */
export function isSlot(slot: Signal, wanted: number): Signal {
  const fixed = constantValue(slot);
  return fixed === undefined
    ? equal(slot, constant(wanted))
    : constant(Number(fixed === BigInt(wanted)));
}

/** Counts the enabled clocks from 0. `wraps` must be high by `slots - 1`, and makes it start again. */
export function slotCounter(scope: Scope, name: string, slots: number, wraps: Signal): Signal {
  if (slots === 1) return constant(0);
  const range = { min: 0n, max: BigInt(slots - 1) };
  const slot = scope.declareRegister(name, range, { reset: 0n });
  slot.drive(mux(wraps, constant(0), narrow(add(slot, constant(1)), range)));
  return slot;
}

/**
 * A control signal that has `values[slot]` in each slot, where `undefined` allows any value. It
 * becomes a constant, a few comparisons, or a table called `name_table`.
 */
export function bySlot(
  scope: Scope,
  name: string,
  slot: Signal,
  values: readonly (number | undefined)[],
): Signal {
  const needed = new Set(values.filter((value) => value !== undefined));
  if (needed.size <= 1) return constant([...needed][0] ?? 0);

  if ([...needed].every((value) => value === 0 || value === 1)) {
    const slotsWith = (wanted: number): number[] =>
      [...values.keys()].filter((index) => values[index] === wanted);
    const [low, high] = [slotsWith(0), slotsWith(1)];
    const rarer = high.length <= low.length ? high : low;
    if (rarer.length <= MOST_COMPARISONS) {
      const isRare = or(...rarer.map((index) => isSlot(slot, index)));
      return rarer === high ? isRare : not(isRare);
    }
  }

  // Where any value will do, the last one stays, so that nothing toggles for nothing.
  let held = values.findLast((value) => value !== undefined) ?? 0;
  const words = values.map((value) => BigInt((held = value ?? held)));
  return scope.table(`${name}_table`, words).read(slot);
}
