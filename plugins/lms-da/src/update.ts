import { resolveTerm, roundAndLimit } from '@tapwright/blocks/arithmetic';
import {
  bit,
  bitLength,
  bits,
  constant,
  equal,
  multiply,
  mux,
  narrow,
  select,
  shiftLeft,
  shiftRange,
  shiftRight,
  signed,
  sum,
  times,
} from '@tapwright/core';
import type { Format, Scope, Signal } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';

/** A four-way choice is one six-input LUT. */
const SHIFTER_DIGIT_BITS = 2;

/** The registers on the way from the error to an increment: none, before the shifter, or also behind it. */
export type UpdateStages = 0 | 1 | 2;

/** From the sample that met a weight to that weight's increment, which is yet to be rounded. */
export type Incrementer = (scope: Scope, sample: Signal) => Signal;

/** A weight with its guard bits. */
export function fullWeight({ weight, guardBits }: LmsSpec): Format {
  return signed(weight.width + guardBits);
}

/** Rounding keeps one more bit of an increment, which enters the weight's adder as its carry. */
function carriesHalf({ round, updateShift }: LmsSpec): boolean {
  return round === 'half-up' && updateShift > 0;
}

function barrelShifter(scope: Scope, value: Signal, places: Signal): Signal {
  const most = Number(places.range.max);
  let shifted = value;
  for (let offset = 0; offset < places.width; offset += SHIFTER_DIGIT_BITS) {
    const ways = Math.min(2 ** SHIFTER_DIGIT_BITS, (most >> offset) + 1);
    const digit = narrow(bits(places, offset, SHIFTER_DIGIT_BITS), {
      min: 0n,
      max: BigInt(ways - 1),
    });
    const reach = Math.min(most, 2 ** (offset + SHIFTER_DIGIT_BITS) - 1);
    const chosen = select(
      digit,
      times(ways, (way) => shiftLeft(shifted, way << offset)),
    );
    shifted = scope.wire(`shifted_up_to${reach}`, narrow(chosen, shiftRange(value.range, reach)));
  }
  return shifted;
}

type Stager = (scope: Scope, name: string, value: Signal) => Signal;

function byLeadingBit(scope: Scope, error: Signal, staged: Stager): Incrementer {
  const section = scope.section('Leading bit of the error');
  const isNegative = section.wire('error_is_negative', bit(error, error.width - 1));
  const isZero = section.wire('error_is_zero', equal(error, constant(0)));
  const size = section.wire(
    'error_size',
    resolveTerm(section, 'error_size', { signal: error, negate: isNegative }),
  );
  let leading = constant(0);
  for (let place = 1; place < bitLength(size.range.max); place++) {
    leading = mux(bit(size, place), constant(place), leading);
  }
  const places = staged(section, 'error_exponent', leading);
  return (tap, sample) => {
    const signal = tap.wire('learns_from', mux(isZero, constant(0), sample));
    const withSign = resolveTerm(tap, 'with_sign', { signal, negate: isNegative });
    return barrelShifter(tap, staged(tap, 'with_sign', withSign), places);
  };
}

function byFullError(scope: Scope, error: Signal, staged: Stager): Incrementer {
  const factor = staged(scope.section('Error as a factor'), 'error_factor', error);
  return (tap, sample) => multiply(staged(tap, 'learns_from', sample), factor);
}

/** Builds what all taps share of the update, and returns the part that each has of its own. */
export function incrementer(
  scope: Scope,
  spec: LmsSpec,
  error: Signal,
  stages: UpdateStages,
): Incrementer {
  const stager =
    (least: UpdateStages): Stager =>
    (section, name, value) =>
      stages >= least ? section.register(name, value) : section.named(name, value);
  const timesError = (spec.usesFullError ? byFullError : byLeadingBit)(scope, error, stager(1));
  const drop = spec.updateShift - Number(carriesHalf(spec));
  return (tap, sample) => stager(2)(tap, 'increment', shiftRight(timesError(tap, sample), drop));
}

export function updatedWeight(
  scope: Scope,
  spec: LmsSpec,
  weight: Signal,
  increment: Signal,
): Signal {
  const exact = carriesHalf(spec)
    ? sum([weight, shiftRight(increment, 1)], bit(increment, 0))
    : sum([weight, increment]);
  const rule = {
    drop: 0,
    round: 'floor',
    limit: fullWeight(spec),
    overflow: spec.overflow,
  } as const;
  return scope.named('updated', roundAndLimit(scope, scope.wire('unlimited', exact), rule));
}

/** A weight of the register forms, before and after the update that `updating` enables. */
interface WeightRegister {
  readonly held: Signal;
  readonly next: Signal;
}

/**
 * A register and an update for each weight, without their guard bits. `line` has shifted since the
 * error was formed, so tap K learns from sample K + 1.
 */
export function weightRegisters(
  updating: Scope,
  scope: Scope,
  spec: LmsSpec,
  line: readonly Signal[],
  incrementOf: Incrementer,
): WeightRegister[] {
  return line.slice(1, spec.taps + 1).map((sample, index) => {
    const tap = scope.section(`Weight ${index}`).prefixed(`w${index}`);
    const held = tap
      .enabledLike(updating)
      .declareRegister('value', fullWeight(spec), { reset: 0n });
    const next = updatedWeight(tap, spec, held, incrementOf(tap, sample));
    held.drive(next);
    return { held: shiftRight(held, spec.guardBits), next: shiftRight(next, spec.guardBits) };
  });
}
