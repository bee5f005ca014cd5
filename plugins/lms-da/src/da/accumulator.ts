import { addTerm, combineSigns } from '@tapwright/blocks/arithmetic';
import { collectDigits } from '@tapwright/blocks/storage';
import { bit, concat, constant, mux, narrow, shiftRight, sum } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Phases } from './phases.js';
import type { PlaneSum } from './tables.js';

/** Adds the planes from the lowest, and subtracts the last. The result is valid on the clock after that. */
export function shiftAccumulator(
  scope: Scope,
  { value, negate, offset }: PlaneSum,
  planes: number,
  { filtering, isFirstPlane, isSignPlane }: Phases,
): Signal {
  // Halving keeps it within the range of what is added.
  const peak = -value.range.min;
  const range = { min: -peak, max: offset ? peak : peak - 1n };
  const high = scope.declareRegister('high', range);
  const before = offset
    ? scope.wire('so_far', mux(isFirstPlane, sum([{ signal: offset, negate: true }]), high))
    : high;
  const term = { signal: value, negate: combineSigns(negate, isSignPlane) };
  const next = scope.wire('with_plane', addTerm(scope, 'plane', before, term));
  const halved = narrow(shiftRight(next, 1), range);
  high.drive(offset ? halved : mux(filtering, halved, constant(0)));
  // Offset binary gives twice the result, so its first bit is zero.
  const low = collectDigits(scope, 'low', bit(next, 0), offset ? planes - 1 : planes);
  return concat([low, high]);
}
