import { at, bitLength, signed, times, total } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import { applyOutputRule } from '../kit/output-rule.js';
import type { LmsSpec } from './specify.js';

/** The largest power of two within a value, with its sign. */
function leadingBit(value: bigint): bigint {
  return value === 0n ? 0n : (value < 0n ? -1n : 1n) << BigInt(bitLength(value) - 1);
}

function updated(spec: LmsSpec, weight: bigint, product: bigint): bigint {
  const { updateShift: drop, round, overflow } = spec;
  const increment =
    drop > 0 ? applyOutputRule(product, { drop, round, overflow }) : product << BigInt(-drop);
  const limit = signed(spec.weight.width + spec.guardBits);
  return applyOutputRule(weight + increment, { drop: 0, round: 'floor', limit, overflow });
}

function shownWeights({ weightsOut, taps }: LmsSpec, weights: bigint[], result: number): Beat {
  if (weightsOut !== 'in-turn') return { lanes: weightsOut === 'all' ? weights : [] };
  return { lanes: [at(weights, result % taps)], user: BigInt(result % taps) };
}

/** LMS without adaptation delay: each error is in the weights that the next sample meets. */
export function lmsModel(spec: LmsSpec, input: readonly Beat[]): Beat[] {
  let weights = times(spec.taps, () => 0n);
  let samples = weights;
  let isFrozen = false;
  const output: Beat[] = [];
  for (const { lanes, control } of input) {
    if (control) {
      isFrozen = at(lanes, 0) === 1n;
      continue;
    }
    samples = [at(lanes, 0), ...samples.slice(0, -1)];
    const filtering = weights.map((weight) => weight >> BigInt(spec.guardBits));
    const products = filtering.map((weight, tap) => weight * at(samples, tap));
    const estimate = total(products) >> BigInt(spec.weightFraction);
    const error = at(lanes, 1) - estimate;
    const shown = shownWeights(spec, filtering, output.length);
    output.push({ ...shown, lanes: [estimate, error, ...shown.lanes] });
    if (isFrozen) continue;
    const factor = spec.usesFullError ? error : leadingBit(error);
    weights = weights.map((weight, tap) => updated(spec, weight, factor * at(samples, tap)));
  }
  return output;
}
