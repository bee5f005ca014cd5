import { termRange, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { collectDigits } from '@tapwright/blocks/storage';
import {
  addRanges,
  bits,
  concat,
  constant,
  hull,
  mux,
  narrow,
  shiftRange,
  shiftRight,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import type { Plan } from './plan.js';

/** What the register can hold before any step. */
function carriedRange(addend: TimedTerm, { clocks, planes }: Plan): Range {
  // Only the last step can subtract a sign plane by itself, and its sum is not carried on.
  const added = termRange({ ...addend, negate: addend.negate === true });
  let carried: Range = { min: 0n, max: 0n };
  for (let step = 1; step < clocks; step++) {
    carried = hull([carried, shiftRange(addRanges([carried, added]), -planes)]);
  }
  return carried;
}

/**
 * Adds the planes from the lowest up, and shifts right between them, so that its adder is no wider
 * than the addend. The total is whole on the last step, on which `restart` must be high.
 */
export function accumulate(
  scope: Scope,
  name: string,
  addend: TimedTerm,
  restart: Signal,
  plan: Plan,
): TimedTerm {
  const { clocks, planes } = plan;
  const carried = scope.declareRegister(name, carriedRange(addend, plan));
  const running = scope.wire(`${name}_sum`, plan.add(scope, `${name}_sum`, carried, addend));
  carried.drive(mux(restart, constant(0), narrow(shiftRight(running, planes), carried.range)));

  const finished = collectDigits(scope, `${name}_low`, bits(running, 0, planes), clocks - 1);
  return timedTerm(concat([finished, running]), { stage: addend.stage, depth: addend.depth + 1 });
}
