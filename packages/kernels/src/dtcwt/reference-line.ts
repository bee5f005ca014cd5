import { at, times } from '@tapwright/core';
import type { DualBank } from './banks.js';
import { bandPlace, paddingOf, samplePlace } from './geometry.js';
import type { Extent } from './geometry.js';
import { synthesisFor, TREE_WORDS } from './networks.js';

/** One level along one line in real numbers, by plain convolution: four words for each cell. */
export function analyseLine(bank: DualBank, extent: Extent, line: readonly number[]): number[] {
  const { trees, stride } = bank;
  const words = times(4 * extent.cells, () => 0);
  trees.forEach(({ low, high, newest }, tree) =>
    [low, high].forEach((taps, band) => {
      for (let cell = 0; cell < extent.cells; cell++) {
        const sampleAt = (tap: number): number =>
          at(line, samplePlace(bank, extent, newest + stride * (2 * cell - tap)));
        words[4 * cell + at(at(TREE_WORDS, tree), band)] = taps.reduce(
          (sum, weight, tap) => sum + weight * sampleAt(tap),
          0,
        );
      }
    }),
  );
  return words;
}

/** The way back. Where both trees see every sample, each gives it back, and the two are averaged. */
export function lineSynthesis(
  bank: DualBank,
  extent: Extent,
): (words: readonly number[]) => number[] {
  const { trees, stride } = bank;
  const syntheses = trees.map(synthesisFor);
  return (words) =>
    times(extent.length, (sample) => {
      let sum = 0;
      trees.forEach(({ newest }, tree) => {
        const { filters, delay } = at(syntheses, tree);
        const index = (sample + paddingOf(bank, extent) - newest) / stride;
        filters.forEach((taps, band) =>
          taps.forEach((weight, tap) => {
            const cell = (index + delay - tap) / 2;
            if (!Number.isInteger(cell)) return;
            const place = bandPlace(
              bank,
              extent,
              band,
              2 * cell + (at(at(TREE_WORDS, tree), band) & 1),
            );
            sum += weight * at(words, 4 * (place >> 1) + 2 * band + (place & 1));
          }),
        );
      });
      return (sum * stride) / 2;
    });
}
