import { at, times } from '@tapwright/core';
import type { DirectPlan } from './filter-bank.js';
import type { PairTransform } from './models.js';

/** One result of a plain filter, rounded half up. Tap `j` meets `wordAt(j)`. */
export function convolve(
  { precision }: DirectPlan,
  taps: readonly bigint[],
  wordAt: (tap: number) => bigint,
): bigint {
  const fraction = BigInt(precision.coeffFrac);
  return (
    taps.reduce((sum, tap, index) => sum + tap * wordAt(index), (1n << fraction) >> 1n) >> fraction
  );
}

/** One forward level on an endless stream that starts from zeros. */
export function filterPairs(plan: DirectPlan): PairTransform {
  return (pairs) => {
    const samples = pairs.flat();
    return pairs.map((_, pair) =>
      [plan.taps.low, plan.taps.high].map((taps) =>
        convolve(plan, taps, (tap) => samples[2 * pair + 1 - tap] ?? 0n),
      ),
    );
  };
}

/** The low and the high band of each level of a periodic frame. Result `i` has its newest sample at `2i + lead`. */
export function periodicBands(
  plan: DirectPlan,
  samples: readonly bigint[],
  lead = plan.taps.low.length / 2,
): bigint[][][] {
  let low = samples;
  return times(plan.depth, () => {
    const { length } = low;
    const bands = [plan.taps.low, plan.taps.high].map((taps) =>
      times(length / 2, (index) =>
        convolve(plan, taps, (tap) => at(low, (2 * index + lead - tap) % length)),
      ),
    );
    low = at(bands, 0);
    return bands;
  });
}
