import { at, times } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import { applyStep, runMirrored } from '../../lifting/run.js';
import type { FixedStep } from '../../lifting/steps.js';
import { keepsSumExact } from './levels.js';
import type { Level } from './levels.js';
import type { LiftedWavelet } from './plan.js';

/** How an architecture rounds down the columns: each step once, or tap by tap where sums cannot stay exact. */
export type ColumnRounding = 'step' | 'tap';

/** One level on every `stride`-th word of a frame, which lies in raster order. Each result replaces the word under it. */
export function transformLevel(
  words: bigint[],
  { width, height }: Size,
  stride: number,
  level: Level,
  isInverse: boolean,
  rounding: ColumnRounding,
): void {
  const xs = times(Math.ceil(width / stride), (x) => x * stride);
  const ys = times(Math.ceil(height / stride), (y) => y * stride * width);
  const scale = (): void =>
    ys.forEach((row, y) =>
      xs.forEach((column, x) => {
        const word = words[row + column] as bigint;
        words[row + column] = applyStep(at(level.scales, 2 * (y % 2) + (x % 2)), word, () => word);
      }),
    );

  if (isInverse) scale();
  for (const { axis, steps } of level.passes) {
    const roundsApart = (step: FixedStep): boolean =>
      axis === 'y' && rounding === 'tap' && !keepsSumExact(step);
    const [along, across] = axis === 'x' ? [xs, ys] : [ys, xs];
    for (const start of across) {
      const line = along.map((offset) => words[start + offset] as bigint);
      runMirrored(steps, line, roundsApart);
      along.forEach((offset, index) => (words[start + offset] = line[index] as bigint));
    }
  }
  if (!isInverse) scale();
}

/** All the levels of a frame, in place. */
export function transformFrame(
  { levels, isInverse }: LiftedWavelet,
  words: bigint[],
  size: Size,
  rounding: ColumnRounding,
): bigint[] {
  const order = isInverse ? [...levels.entries()].reverse() : levels.entries();
  for (const [index, level] of order)
    transformLevel(words, size, 2 ** index, level, isInverse, rounding);
  return words;
}
