import { inCompletionOrder, roundedBand } from '@tapwright/blocks/bands';
import { PASSAGE_CLOCKS } from '@tapwright/blocks/stream';
import type { TimedStage } from '@tapwright/blocks/stream';
import { times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FilterBankPlan } from '@tapwright/kernels/wavelets';
import { isFor } from './pairs.js';
import type { Pair, Result } from './unit.js';

interface Completion {
  readonly startsOdd: boolean;
  readonly clocksPerSample: number;
  /** Clocks from the sample that completes a pair to the start of its operation, at full rate. */
  readonly startClocks: number;
}

/** Gaps change the order in which the levels get the unit, so queues restore that of the stream. */
export function orderedBands(
  outer: Scope,
  plan: FilterBankPlan,
  [low, high]: Pair<Result>,
  { startsOdd, clocksPerSample, startClocks }: Completion,
): TimedStage {
  const { depth } = plan;
  const scope = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
  const settled = (name: string, { valid, level, value }: Result): Omit<Result, 'delay'> => {
    const own = scope.prefixed(name);
    return {
      valid: own.register('valid', valid, { reset: 0n }),
      level: own.register('level', level),
      value: own.register('band', roundedBand(own, value, plan)),
    };
  };
  const details = settled('high', high);
  const lows = settled('low', low);
  const sourceOf = (result: typeof lows, level: number): { valid: Signal; value: Signal } => ({
    valid: isFor(result, level),
    value: result.value,
  });
  const sources = [...times(depth, (level) => sourceOf(details, level)), sourceOf(lows, depth - 1)];
  // No level waits for the unit longer than its own period.
  const longestWait =
    2 ** (depth + 1) +
    Math.ceil((depth * (high.delay + 1)) / clocksPerSample) +
    depth +
    PASSAGE_CLOCKS;
  return {
    output: inCompletionOrder(scope, { sources, longestWait, startsOdd }),
    latency: (startsOdd ? 0 : clocksPerSample) + startClocks + high.delay + 1 + PASSAGE_CLOCKS,
  };
}
