import { firstHigh } from '@tapwright/blocks/control';
import type { Stage } from '@tapwright/blocks/stream';
import { and, at, constant, mux, or, shiftLeft } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FilterBankPlan } from '@tapwright/kernels/wavelets';
import { orderedBands } from './bands.js';
import type { Scheduled } from './design.js';
import { declarePair, declareToken, trackPairs } from './pairs.js';
import type { PairState } from './pairs.js';
import type { Pair, Result, Unit } from './unit.js';

export interface FoldedStorage {
  /** Set for storage whose words move on every clock of the schedule. That then stops between samples. */
  readonly movesWithSamples: boolean;
  /** Holds the low results, and gives the pair of the running level. `states` are those from level 2 on. */
  converter(scope: Scope, low: Result, states: readonly PairState[]): Pair<Signal>;
}

/**
 * The recursive pyramid on a unit without a pipeline. The finest level that has a pair runs, which at
 * full rate is the papers' schedule, and in a gap lets the deeper levels finish.
 */
export function foldedPyramid(
  outer: Scope,
  input: Stage,
  plan: FilterBankPlan,
  unit: Unit,
  { storage, startsOdd }: { readonly storage: FoldedStorage; readonly startsOdd: boolean },
): Scheduled {
  const { depth: levels, words } = plan;
  const front = outer.section('Input register', { role: 'interface' });
  const hasSample = front.register('has_sample', input.valid, { reset: 0n });
  const sample = front.register('sample', at(input.lanes, 0));
  const steps = storage.movesWithSamples ? hasSample : constant(1);
  const scope = outer.when('steps', steps);

  const control = scope.section('Scheduler', { role: 'control' });
  const converter = scope.section('Format converter');
  const token = declareToken(control, levels);
  const pair = declarePair(converter, words);
  const [low, high] = unit(scope, token, pair);
  const states = trackPairs(control, token, { sample: hasSample, low }, startsOdd);
  const isDue = states.map(({ completes, isWaiting }, level) =>
    level === 0 ? completes : isWaiting,
  );
  token.level.drive(firstHigh(isDue.slice(0, -1)));
  token.valid.drive(and(steps, or(...isDue)));

  const previous = converter
    .enabledLike(outer)
    .when('sample_moves', hasSample)
    .register('previous', sample);
  const lows = levels > 1 && storage.converter(converter.prefixed('lows'), low, states.slice(1));
  [sample, previous].forEach((own, branch) => {
    const shifted = shiftLeft(own, plan.inputShift);
    const word = lows ? mux(at(isDue, 0), shifted, at(lows, branch)) : shifted;
    at(pair, branch).drive(
      startsOdd && branch === 1 ? mux(token.isFirst, constant(0), word) : word,
    );
  });
  return {
    ...orderedBands(outer, plan, [low, high], { startsOdd, clocksPerSample: 1, startClocks: 1 }),
    pyramid: { levels, startsOdd },
  };
}
