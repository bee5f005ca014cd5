import { findAdderGraph, graphAdders } from '@tapwright/blocks/arithmetic';
import { abs, at, bitLength, sumOf, trailingZeros } from '@tapwright/core';
import type { Target } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';
import { distinctSkews, skewsOf } from './schedule.js';
import type { Read } from './schedule.js';

/** Where the delays are: before the multipliers, or after them. */
export type Placement = 'pre' | 'post';

/**
 * The cheaper place for the delays of a chain of shift-add taps. After the multipliers they hold
 * wider words, but only there do all multipliers have one input, and so share their adders.
 */
export function cheaperChainPlacement(
  spec: FirFrameSpec,
  reads: readonly Read[],
  target: Target,
): Placement {
  const weights = reads.map(({ tap }) => at(spec.taps.values, tap));
  const wordsPerLut = target.hasShiftRegisterLuts ? 32 : target.hasLutRam ? 10 : 2;
  const widerDelays = sumOf(reads, (read, index) => {
    const weight = abs(at(weights, index));
    const extraBits = bitLength((weight >> BigInt(trailingZeros(weight))) - 1n);
    return extraBits * Math.ceil(Math.max(...distinctSkews(skewsOf(spec, read))) / wordsPerLut);
  });
  const addersFor = (some: readonly bigint[]): number => graphAdders(findAdderGraph(some));
  const addersSaved = sumOf(weights, (weight) => addersFor([weight])) - addersFor(weights);
  const adderBits = spec.input.width + 2;
  return addersSaved * adderBits > widerDelays ? 'post' : 'pre';
}
