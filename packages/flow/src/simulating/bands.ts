import { bandSize, bandTag, times } from '@tapwright/core';
import type { Size, Subbands } from '@tapwright/core';

/** One band of a frame, and where it lies if all are laid side by side, the low band first. */
export interface Band extends Size {
  readonly tag: number;
  readonly left: number;
  readonly top: number;
  /** In raster order, in the units of the samples. */
  readonly values: number[];
}

/** Empty bands, in the order in which they are listed: the low one, and then the details from the deepest level up. */
export function bandsOfFrame({ levels, dimensions }: Subbands, size: Size): Band[] {
  const band = (level: number, index: number): Band => {
    const low = bandSize(size, level, 0);
    return {
      ...bandSize(size, level, index),
      tag: bandTag(level, index),
      left: index & 1 ? low.width : 0,
      top: index & 2 ? low.height : 0,
      values: [],
    };
  };
  return [
    band(levels, 0),
    ...times(levels, (depth) =>
      times(2 ** dimensions - 1, (index) => band(levels - depth, index + 1)),
    ).flat(),
  ];
}

/** The same for the first words of an endless stream. */
export function bandsOfStream(subbands: Subbands, words: number): Band[] {
  const counts = new Map<number, number>();
  const tags = subbands.tags();
  for (let word = 0; word < words; word++) {
    const tag = tags.next().value;
    counts.set(tag, (counts.get(tag) ?? 0) + 1);
  }
  let end = 0;
  return bandsOfFrame(subbands, { width: words, height: 1 }).map((band) => {
    const width = counts.get(band.tag) ?? 0;
    end += width;
    return { ...band, width, left: end - width };
  });
}

/** The bands that a row of the whole crosses, from the left. */
export function bandsInRow(bands: readonly Band[], row: number): Band[] {
  return bands
    .filter(({ top, height }) => row >= top && row < top + height)
    .sort((a, b) => a.left - b.left);
}

export function rowOfBand({ values, width }: Band, row: number): number[] {
  return values.slice(row * width, (row + 1) * width);
}
