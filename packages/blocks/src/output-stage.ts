import {
  and,
  at,
  bit,
  bits,
  constant,
  contains,
  equal,
  isRegistered,
  mux,
  narrow,
  not,
  or,
  rangeOf,
  shiftRight,
  sum,
  wrap,
} from '@tapwright/core';
import type { Format, Lane, OutputRule, Rounding, Scope, Signal, Stream } from '@tapwright/core';
import { nameResults } from './stream-core.js';
import type { Stage } from './stream-core.js';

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

/** When a value that lies exactly halfway goes up, given the bits that are kept. */
const TIE_GOES_UP: Record<Exclude<Rounding, 'floor'>, (kept: Signal) => Signal> = {
  'half-up': () => constant(1),
  'half-down': () => constant(0),
  'half-away': (kept) => not(isNegative(kept)),
  'half-to-zero': isNegative,
  'half-even': (kept) => bit(kept, 0),
  'half-odd': (kept) => not(bit(kept, 0)),
};

function isNegative(value: Signal): Signal {
  return value.signed ? bit(value, value.width - 1) : constant(0);
}

/** The kept bits plus a carry, so that the adder spans only them. */
function round(scope: Scope, value: Signal, { drop, round: rounding }: OutputRule): Signal {
  const kept = shiftRight(value, drop);
  if (rounding === 'floor') return kept;
  const atLeastHalf = bit(value, drop - 1);
  if (rounding === 'half-up') return sum([kept], atLeastHalf);
  const pastHalf = drop > 1 ? not(equal(bits(value, 0, drop - 1), constant(0))) : constant(0);
  const goesUp = and(atLeastHalf, or(pastHalf, TIE_GOES_UP[rounding](kept)));
  return sum([kept], scope.wire('round_up', goesUp));
}

/** A value fits if every bit above the limit repeats its sign. */
function saturate(scope: Scope, value: Signal, limit: Format): Signal {
  const { min, max } = rangeOf(limit);
  const high = shiftRight(value, limit.signed ? limit.width - 1 : limit.width);
  const allZeros = equal(high, constant(0));
  const fits = scope.wire(
    'in_range',
    high.signed && limit.signed ? or(allZeros, equal(high, constant(-1))) : allZeros,
  );
  return mux(fits, wrap(value, limit), mux(isNegative(value), constant(min), constant(max)));
}

/** The same steps as an output stage, without registers, as a feedback loop needs. */
export function roundAndLimit(scope: Scope, value: Signal, rule: OutputRule): Signal {
  const rounded = rule.drop > 0 ? scope.wire('rounded', round(scope, value, rule)) : value;
  const { limit } = rule;
  if (!limit || contains(rangeOf(limit), rounded.range)) return rounded;
  return rule.overflow === 'wrap' ? wrap(rounded, limit) : saturate(scope, rounded, limit);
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
