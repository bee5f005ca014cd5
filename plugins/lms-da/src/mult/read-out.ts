import { firstHigh, multiplexer } from '@tapwright/blocks/control';
import { sampleHistory } from '@tapwright/blocks/storage';
import { constant, equal, or, subtract } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Weights } from '../frame.js';

interface Passage {
  /** One from each cell. */
  readonly weights: readonly Signal[];
  /** Their tap within the cell, which counts down from `steps - 1`. */
  readonly place: Signal;
  readonly valid: Signal;
  readonly steps: number;
  readonly taps: number;
}

/** Catches weights on their way back into their memories. */
export function passingWeights(
  outer: Scope,
  { weights, place, valid, steps, taps }: Passage,
): Weights {
  const section = (): Scope =>
    outer.section('Weight read-out', { role: 'interface' }).when('weights_pass', valid);
  return {
    all() {
      const scope = section();
      return weights
        .flatMap((weight, cell) => sampleHistory(scope, `cell${cell}_weight`, weight, steps))
        .slice(0, taps);
    },
    of(tap) {
      const scope = section();
      const firstTap = scope.wire('first_tap_wanted', subtract(tap, place));
      const hits = weights.map((_, cell) =>
        scope.wire(`cell${cell}_is_wanted`, equal(firstTap, constant(cell * steps))),
      );
      const cell = scope.named('wanted_cell', firstHigh(hits.slice(0, -1)));
      return scope
        .when('catch_weight', or(...hits))
        .register('caught_weight', multiplexer(scope, 'weight', cell, weights));
    },
  };
}
