import { and, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from './counter.js';
import type { Counter } from './counter.js';

/** A run of clocks that a pulse starts. */
export interface Burst extends Counter {
  /** High on each clock of the run, from the one after the start. */
  readonly active: Signal;
  /** Enabled on those clocks. */
  readonly moving: Scope;
}

/**
 * Counts through `clocks` clocks after each start, which may come on the last of the run before.
 * `flag` names the register that is high meanwhile, and `step` the counter.
 */
export function burst(
  scope: Scope,
  names: { readonly flag: string; readonly step: string },
  start: Signal,
  clocks: number,
): Burst {
  const active = scope.declareRegister(names.flag, unsigned(1), { reset: 0n });
  const moving = scope.when(`${names.step}_moves`, active);
  const step = counter(moving, names.step, clocks);
  active.drive(or(start, and(active, not(step.isLast))));
  return { ...step, active, moving };
}
