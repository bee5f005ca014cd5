import { add, and, constant, equal, formatOf, mux, not, or, unsigned, wrap } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { PipelineStage } from '../pipeline/stage.js';
import type { Delayed } from '../storage/delays.js';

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

  const steps = new PipelineStage(scope, 1);
  return {
    ready,
    taken,
    step,
    beforeLast,
    busy: steps.flag('busy', scope.wire('busy', or(not(restart), last))),
    first: steps.flag('first', scope.register('first', taken, { reset: 0n })),
    last: steps.flag('last', last),
    restart: steps.carry('restart', restart),
  };
}
