import { delayChain } from '@tapwright/blocks';
import type { Delayed } from '@tapwright/blocks';
import { add, and, constant, equal, formatOf, mux, not, or, unsigned, wrap } from '@tapwright/core';
import type { RegisterOptions, Scope, Signal } from '@tapwright/core';
import { INPUT_STAGE } from './datapath.js';

/** The steps of a serial core. Flags that take a stage are delayed to that stage of the pipeline. */
export interface Sequencer {
  /** A sample can be taken: the core is idle, or on its last step. */
  readonly ready: Signal;
  /** A digit is at the inputs of the tables. */
  readonly busy: Signal;
  readonly beforeLast: Signal;
  readonly first: Delayed;
  readonly last: Delayed;
  /** The next clock is no later step of the same sample, so carries and sums start afresh. */
  readonly restart: Delayed;
}

/** A modulo-`clocks` counter that runs once for each sample, back to back if samples keep coming. */
export function sequencer(
  scope: Scope,
  valid: Signal,
  clocks: number,
  flushing: Signal,
): Sequencer {
  const restart = scope.declareRegister('restart', unsigned(1), { reset: 1n });
  const ready = scope.wire('can_take', and(restart, not(flushing)));
  const taken = scope.wire('taken', and(valid, ready));

  const format = formatOf({ min: 0n, max: BigInt(clocks - 2) });
  const step = scope.declareRegister('step', format);
  step.drive(mux(restart, constant(0), wrap(add(step, constant(1)), format)));
  const isBeforeLast = clocks > 2 ? equal(step, constant(clocks - 2)) : constant(1);
  const beforeLast = scope.wire('before_last', and(not(restart), isBeforeLast));
  const last = scope.register('last', beforeLast, { reset: 0n });
  restart.drive(mux(restart, not(taken), beforeLast));

  const staged = (name: string, flag: Signal, options?: RegisterOptions): Delayed => {
    const delayed = delayChain(scope, name, flag, options);
    return (stage) => delayed(stage - INPUT_STAGE);
  };
  return {
    ready,
    busy: or(not(restart), last),
    beforeLast,
    first: staged('first', scope.register('first', restart)),
    last: staged('last', last, { reset: 0n }),
    restart: staged('restart', restart),
  };
}
