import { at, InputError, times } from '@tapwright/core';
import { planFilters, synthesisOf } from '@tapwright/kernels/wavelets';
import type { DirectPlan, WaveletSpec } from '@tapwright/kernels/wavelets';

const TOLERANCE = 1e-9;

export interface MirroredPlan extends DirectPlan {
  /** The filter on the even centres and that on the odd ones: the taps by their distance, times `2^coeffFrac`. */
  readonly halves: readonly (readonly bigint[])[];
}

/** The taps from the centre on, which `real` shows even where rounding has made the outer ones zero. */
function fromCentre(real: readonly number[], rounded: readonly bigint[], name: string): bigint[] {
  const [first, last] = [real.findIndex(Boolean), real.findLastIndex(Boolean)];
  const span = real.slice(first, last + 1);
  if (
    span.length % 2 === 0 ||
    span.some((tap, index) => Math.abs(tap - at(span, -1 - index)) > TOLERANCE)
  ) {
    throw new InputError(
      `The wavelet ${name} has a filter of ${span.length} taps, but eic needs odd, symmetric ones, such as 9/7, bior2.2 or bior6.8. Use --arch lifting.`,
      'wavelet',
    );
  }
  return rounded.slice((first + last) / 2, last + 1);
}

/** An inverse filters the interleaved bands, so each of its two filters has taps of both synthesis filters. */
function interleaved(own: readonly bigint[], other: readonly bigint[]): bigint[] {
  const sourceOf = (distance: number): readonly bigint[] => (distance % 2 === 0 ? own : other);
  const distances = times(Math.max(own.length, other.length), (distance) => distance);
  const reach = distances.findLastIndex((distance) => distance < sourceOf(distance).length);
  return times(reach + 1, (distance) => sourceOf(distance)[distance] ?? 0n);
}

export function planMirrored(spec: WaveletSpec): MirroredPlan {
  const { bank, isInverse } = spec;
  const plan = planFilters(spec);
  const real = isInverse ? synthesisOf(bank) : bank;
  const low = fromCentre(real.low, plan.taps.low, bank.name);
  const high = fromCentre(real.high, plan.taps.high, bank.name);
  return {
    ...plan,
    halves: isInverse ? [interleaved(low, high), interleaved(high, low)] : [low, high],
  };
}
