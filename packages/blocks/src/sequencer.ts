import { add, and, constant, equal, formatOf, mux, not, or, unsigned, wrap } from '@tapwright/core';
import type { RegisterOptions, Scope, Signal } from '@tapwright/core';
import { delayChain } from './delays.js';
import type { Delayed } from './delays.js';

/**
 * The steps of a core that takes several clocks for a sample. Step 0 is the clock after the sample
 * is taken. A flag that takes a stage is delayed to it, the steps themselves being stage 1.
 */
export interface Sequencer {
  /** A sample can be taken: the core is idle, or on its last step. */
  readonly ready: Signal;
  readonly taken: Signal;
  /** Meaningful while busy. */
  readonly step: Signal;
  readonly beforeLast: Signal;
  readonly busy: Delayed;
  readonly first: Delayed;
  readonly last: Delayed;
  /** The next clock is no later step of the same sample, so carries and sums start afresh. */
  readonly restart: Delayed;
}

/** A counter that runs once for each sample, back to back if they keep coming, unless `blocked`. */
export function sequencer(scope: Scope, valid: Signal, clocks: number, blocked: Signal): Sequencer {
  const restart = scope.declareRegister('restart', unsigned(1), { reset: 1n });
  const ready = scope.wire('can_take', and(restart, not(blocked)));
  const taken = scope.wire('taken', and(valid, ready));

  const format = formatOf({ min: 0n, max: BigInt(clocks - 1) });
  const step = scope.declareRegister('step', format);
  step.drive(mux(restart, constant(0), wrap(add(step, constant(1)), format)));
  const isBeforeLast = clocks > 2 ? equal(step, constant(clocks - 2)) : constant(1);
  const beforeLast = scope.wire('before_last', and(not(restart), isBeforeLast));
  const last = scope.register('last', beforeLast, { reset: 0n });
  restart.drive(mux(restart, not(taken), beforeLast));

  const staged = (name: string, flag: Signal, options?: RegisterOptions): Delayed => {
    const delayed = delayChain(scope, name, flag, options);
    return (stage) => delayed(stage - 1);
  };
  const cleared = { reset: 0n };
  return {
    ready,
    taken,
    step,
    beforeLast,
    busy: staged('busy', scope.wire('busy', or(not(restart), last)), cleared),
    first: staged('first', scope.register('first', taken, cleared), cleared),
    last: staged('last', last, cleared),
    restart: staged('restart', restart),
  };
}
