import {
  add,
  addRanges,
  bits,
  concat,
  constant,
  hull,
  mux,
  narrow,
  shiftLeft,
  shiftRange,
  shiftRight,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import { collectDigits } from '../delays.js';
import { addTerm, termRange, timedTerm } from './terms.js';
import type { TimedTerm } from './terms.js';

/** What an accumulator adds up: one addend on each of `clocks` steps, `planes` bits apart. */
export interface Accumulation {
  readonly addend: { readonly signal: Signal; readonly negate: boolean | Signal };
  readonly planes: number;
  readonly clocks: number;
  /** A constant to add once, at the weight of the lowest plane. */
  readonly offset: bigint;
  /** High on the last step, and while idle. */
  readonly restart: Signal;
}

/** The total, whose stage is the number of clocks after the last step at which it is valid. */
export type Accumulator = (scope: Scope, job: Accumulation) => TimedTerm;

/** What the register holds before each step, if it starts at `start` and then shifts each sum. */
function stateRange({ addend, clocks }: Accumulation, start: bigint, shift: number): Range {
  let state: Range = { min: start, max: start };
  const states = [state];
  for (let step = 1; step < clocks; step++) {
    state = shiftRange(addRanges([state, termRange(addend)]), shift);
    states.push(state);
  }
  return hull(states);
}

/**
 * Shifts right, so the adder is only as wide as the addend, and finished bits drop out below. The
 * offset is preloaded, which the flip-flops' own set and reset inputs do for free.
 */
export const lsbFirst: Accumulator = (scope, job) => {
  const { addend, planes, clocks, offset, restart } = job;
  const state = scope.declareRegister('acc', stateRange(job, offset, -planes));
  const running = scope.wire('acc_sum', addTerm(scope, 'acc_sum', state, addend));
  state.drive(mux(restart, constant(offset), narrow(shiftRight(running, planes), state.range)));
  const finished = collectDigits(scope, 'acc_low', bits(running, 0, planes), clocks - 1);
  return timedTerm(concat([finished, running]));
};

/** Shifts left, so the adder has the full width. A preload would be scaled, so the offset comes last. */
export const msbFirst: Accumulator = (scope, job) => {
  const { addend, planes, offset, restart } = job;
  const state = scope.declareRegister('acc', shiftRange(stateRange(job, 0n, planes), -planes));
  const running = scope.wire(
    'acc_sum',
    addTerm(scope, 'acc_sum', shiftLeft(state, planes), addend),
  );
  state.drive(mux(restart, constant(0), narrow(running, state.range)));
  return timedTerm(offset === 0n ? running : add(running, constant(offset)));
};
