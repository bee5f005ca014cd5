import { at, times } from '@tapwright/core';
import type { Extent } from './geometry.js';

/** Words in raster order, the outermost axis first. */
export interface Block<Word> {
  readonly sides: readonly number[];
  readonly words: readonly Word[];
}

export function product(sides: readonly number[]): number {
  return sides.reduce((all, side) => all * side, 1);
}

/** Replaces every line along an axis. */
export function alongAxis<Word>(
  { sides, words }: Block<Word>,
  axis: number,
  change: (line: Word[]) => Word[],
): Block<Word> {
  const [length, inner] = [at(sides, axis), product(sides.slice(axis + 1))];
  const lines = times(words.length / length, (line) => {
    const start = Math.floor(line / inner) * length * inner + (line % inner);
    return change(times(length, (place) => at(words, start + place * inner)));
  });
  const changed = at(lines, 0).length;
  return {
    sides: sides.with(axis, changed),
    words: times(lines.length * changed, (index) =>
      at(
        at(lines, Math.floor(index / (changed * inner)) * inner + (index % inner)),
        Math.floor(index / inner) % changed,
      ),
    ),
  };
}

/** For each cell in raster order, the places of its `size` words along every axis. */
export function cellPlaces(extents: readonly Extent[], size: number): number[][] {
  return extents.reduce(
    (outer, { cells }) =>
      outer.flatMap((places) =>
        times(cells, (cell) =>
          places.flatMap((place) => times(size, (word) => (place * cells + cell) * size + word)),
        ),
      ),
    [[0]],
  );
}
