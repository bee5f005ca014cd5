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
import { collectDigits } from '../../storage/delays.js';
import type { Adder } from './adders.js';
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
  /** Starts the names of its signals. By default, `acc`. */
  readonly name?: string;
  /** By default, the sum is left to synthesis. */
  readonly adder?: Adder;
  /** Set if a varying sign subtracts only on the last step, as that of a sign plane does. It saves a bit. */
  readonly subtractsLast?: boolean;
}

/** The total, whose stage is the number of clocks after the last step at which it is valid. */
export type Accumulator = (scope: Scope, job: Accumulation) => TimedTerm;

/** What the register holds before each step, if it starts at `start` and then shifts each sum. */
function stateRange(job: Accumulation, start: bigint, shift: number): Range {
  const { addend, clocks, subtractsLast } = job;
  const added = termRange(subtractsLast ? { ...addend, negate: addend.negate === true } : addend);
  let state: Range = { min: start, max: start };
  const states = [state];
  for (let step = 1; step < clocks; step++) {
    state = shiftRange(addRanges([state, added]), shift);
    states.push(state);
  }
  return hull(states);
}

/**
 * Shifts right, so the adder is only as wide as the addend, and finished bits drop out below. The
 * offset is preloaded, which the flip-flops' own set and reset inputs do for free.
 */
export const lsbFirst: Accumulator = (scope, job) => {
  const { addend, planes, clocks, offset, restart, name = 'acc', adder = addTerm } = job;
  const state = scope.declareRegister(name, stateRange(job, offset, -planes));
  const running = scope.wire(`${name}_sum`, adder(scope, `${name}_sum`, state, addend));
  state.drive(mux(restart, constant(offset), narrow(shiftRight(running, planes), state.range)));
  const finished = collectDigits(scope, `${name}_low`, bits(running, 0, planes), clocks - 1);
  return timedTerm(concat([finished, running]));
};

/** Shifts left, so the adder has the full width. A preload would be scaled, so the offset comes last. */
export const msbFirst: Accumulator = (scope, job) => {
  const { addend, planes, offset, restart, name = 'acc', adder = addTerm } = job;
  const state = scope.declareRegister(name, shiftRange(stateRange(job, 0n, planes), -planes));
  const running = scope.wire(
    `${name}_sum`,
    adder(scope, `${name}_sum`, shiftLeft(state, planes), addend),
  );
  state.drive(mux(restart, constant(0), narrow(running, state.range)));
  return timedTerm(offset === 0n ? running : add(running, constant(offset)));
};
