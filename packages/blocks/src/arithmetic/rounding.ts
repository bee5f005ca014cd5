import {
  and,
  bit,
  bits,
  constant,
  contains,
  equal,
  mux,
  not,
  or,
  rangeOf,
  shiftRight,
  sum,
  wrap,
} from '@tapwright/core';
import type { Format, OutputRule, Rounding, Scope, Signal } from '@tapwright/core';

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
export function round(scope: Scope, value: Signal, { drop, round: rounding }: OutputRule): Signal {
  const kept = shiftRight(value, drop);
  if (rounding === 'floor') return kept;
  const atLeastHalf = bit(value, drop - 1);
  if (rounding === 'half-up') return sum([kept], atLeastHalf);
  const pastHalf = drop > 1 ? not(equal(bits(value, 0, drop - 1), constant(0))) : constant(0);
  const goesUp = and(atLeastHalf, or(pastHalf, TIE_GOES_UP[rounding](kept)));
  return sum([kept], scope.wire('round_up', goesUp));
}

/** A value fits if every bit above the limit repeats its sign. */
export function saturate(scope: Scope, value: Signal, limit: Format): Signal {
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
