import { and, constant, mux, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from './counter.js';

/** Nested counters that run through once for each start, back to back if starts keep coming. */
export interface Loops<Name extends string> {
  /** A start can be taken: the loops are idle, or on their last clock. */
  readonly ready: Signal;
  readonly taken: Signal;
  /** High on each clock of a run, from the one after the start. */
  readonly active: Signal;
  /** Zero while idle. */
  readonly index: Readonly<Record<Name, Signal>>;
  /** High on the last clock of each run of a loop. */
  readonly ends: Readonly<Record<Name, Signal>>;
}

interface Conditions {
  /** While this is high, nothing counts and nothing is taken. */
  readonly hold?: Signal;
  /** Set if reset starts a run. */
  readonly startsAtReset?: boolean;
}

/** `counts` has the length of each loop by its name, the innermost first. */
export function nestedLoops<Name extends string>(
  scope: Scope,
  start: Signal,
  counts: Readonly<Record<Name, number>>,
  { hold = constant(0), startsAtReset = false }: Conditions = {},
): Loops<Name> {
  const busy = scope.declareRegister('busy', unsigned(1), { reset: startsAtReset ? 1n : 0n });
  const active = scope.named('active', and(busy, not(hold)));
  const index = {} as Record<Name, Signal>;
  const ends = {} as Record<Name, Signal>;
  let [ticks, areAllLast] = [active, constant(1)];
  for (const [name, count] of Object.entries(counts) as [Name, number][]) {
    const label = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    index[name] = constant(0);
    if (count > 1) {
      const counted = counter(scope.when(`${label}_counts`, ticks), label, count);
      index[name] = counted.index;
      areAllLast = and(areAllLast, counted.isLast);
      ticks = scope.wire(`${label}_wraps`, and(ticks, counted.isLast));
    }
    ends[name] = ticks;
  }
  const ready = scope.named('can_start', and(not(hold), or(not(busy), areAllLast)));
  busy.drive(mux(ready, start, busy));
  return { ready, taken: scope.named('starts', and(start, ready)), active, index, ends };
}
