import { and, not } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { sequencer } from './sequencer.js';

export interface Pace {
  readonly ready: Signal;
  readonly taken: Signal;
}

/** Takes what is on offer, but only once in so many clocks. */
export function pace(scope: Scope, valid: Signal, clocks: number, blocked: Signal): Pace {
  if (clocks > 1) return sequencer(scope, valid, clocks, blocked);
  return { ready: not(blocked), taken: scope.named('taken', and(valid, not(blocked))) };
}
