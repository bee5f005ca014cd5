import { at, contains, isRegistered, narrow, rangeOf, wrap } from '@tapwright/core';
import type { Lane, OutputRule, Scope, Signal, Stream } from '@tapwright/core';
import { round, saturate } from '../arithmetic/rounding.js';
import type { Stage } from './ports.js';
import { nameResults } from './stream-core.js';

/** A stage, and the clocks that it lies behind the input. */
export interface TimedStage {
  readonly output: Stage;
  readonly latency: number;
}

/** One more pipeline stage, unless the lanes come from registers already. */
function registered(scope: Scope, name: string, timed: TimedStage): TimedStage {
  const { valid, lanes, last, user } = timed.output;
  if (lanes.every(isRegistered)) return timed;
  const laneName = (index: number): string => (lanes.length > 1 ? `${name}${index}` : name);
  return {
    output: {
      valid: scope.register(`${name}_valid`, valid, { reset: 0n }),
      lanes: lanes.map((lane, index) => scope.register(laneName(index), lane)),
      last: last && scope.register(`${name}_last`, last),
      user: user && scope.register(`${name}_user`, user),
    },
    latency: timed.latency + 1,
  };
}

/**
 * Rounds and limits exact results for a stream, with a register before each step that takes logic.
 * The lanes must have the ranges of the exact results: `narrow` them first.
 */
export function outputStage(
  scope: Scope,
  exact: TimedStage,
  rule: OutputRule,
  stream: Stream,
): TimedStage {
  let result = { ...exact, output: nameResults(scope, exact.output, stream) };
  const hardware = scope.section('Rounding and overflow', { role: 'interface' });
  const step = (name: string, apply: (scope: Scope, value: Signal, lane: Lane) => Signal): void => {
    const lanes = result.output.lanes.map((value, index) => {
      const lane = at(stream.lanes, index);
      const laneScope = hardware.prefixed(lane.name);
      return laneScope.named(name, apply(laneScope, value, lane));
    });
    result = { ...result, output: { ...result.output, lanes } };
  };

  const { limit } = rule;
  if (rule.drop > 0) {
    if (rule.round !== 'floor') result = registered(hardware, 'unrounded', result);
    step('rounded', (laneScope, value, { range }) => {
      const rounded = round(laneScope, value, rule);
      // The carry's range allows for an increment that the largest result may never get.
      return limit || contains(range, rounded.range) ? rounded : narrow(rounded, range);
    });
  }
  const fits = (value: Signal): boolean => !limit || contains(rangeOf(limit), value.range);
  if (!limit || result.output.lanes.every(fits)) return result;
  if (rule.overflow === 'wrap') {
    step('wrapped', (_, value) => wrap(value, limit));
  } else {
    result = registered(hardware, 'unlimited', result);
    step('saturated', (laneScope, value) =>
      fits(value) ? value : saturate(laneScope, value, limit),
    );
  }
  return result;
}
