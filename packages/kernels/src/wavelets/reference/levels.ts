import { at, bandSize, bandTag, times } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import { levelSizes } from '../specify.js';
import type { WaveletSpec } from '../specify.js';
import type { BandPair, LineTransform } from './line.js';

/** The words of each band in raster order, by its tag. */
export type Bands = Map<number, readonly number[]>;

type Rows = readonly (readonly number[])[];

function rowsOf(words: readonly number[], { width, height }: Size): Rows {
  return times(height, (y) => times(width, (x) => words[y * width + x] ?? 0));
}

function transposed(rows: Rows): Rows {
  return at(rows, 0).map((_, x) => rows.map((row) => at(row, x)));
}

function splitRows(line: LineTransform, rows: Rows): Rows[] {
  const pairs = rows.map((row) => line.analyse(row));
  return times(2, (band) => pairs.map((pair) => at(pair, band)));
}

function joinRows(line: LineTransform, low: Rows, high: Rows, length: number): Rows {
  return low.map((row, y) => line.synthesise([row, at(high, y)], length));
}

/** Words that are missing count as zeros. An endless stream is a frame of one row. */
export function analyse(
  { depth, dimensions }: WaveletSpec,
  line: LineTransform,
  samples: readonly number[],
  size: Size,
): Bands {
  const bands: Bands = new Map();
  let low = rowsOf(samples, size);
  for (let level = 1; level <= depth; level++) {
    const alongX = splitRows(line, low);
    const alongBoth = (): Rows[] => {
      const halves = alongX.map((half) => splitRows(line, transposed(half)).map(transposed));
      return times(4, (band) => at(at(halves, band & 1), band >> 1));
    };
    const split = dimensions === 1 ? alongX : alongBoth();
    split.forEach((rows, band) => bands.set(bandTag(level, band), rows.flat()));
    low = at(split, 0);
  }
  return bands;
}

export function synthesiseFrame(
  { depth, dimensions }: WaveletSpec,
  line: LineTransform,
  bands: Bands,
  size: Size,
): number[] {
  const band = (level: number, index: number): Rows =>
    rowsOf(bands.get(bandTag(level, index)) ?? [], bandSize(size, level, index));
  const samples = levelSizes(size, depth).reduceRight(
    (low, { width, height }, above) => {
      const level = above + 1;
      const down = (upper: Rows, lower: Rows): Rows =>
        transposed(joinRows(line, transposed(upper), transposed(lower), height));
      if (dimensions === 1) return joinRows(line, low, band(level, 1), width);
      return joinRows(line, down(low, band(level, 2)), down(band(level, 1), band(level, 3)), width);
    },
    band(depth, 0),
  );
  return samples.flat();
}

/** All the samples that the bands so far reach, and how many of them are settled. */
export function synthesiseStream(
  { depth }: WaveletSpec,
  line: LineTransform,
  bands: Bands,
): { samples: readonly number[]; settled: number } {
  let samples = bands.get(bandTag(depth, 0)) ?? [];
  let settled = samples.length;
  for (let level = depth; level >= 1; level--) {
    const pair: BandPair = [samples, bands.get(bandTag(level, 1)) ?? []];
    samples = line.synthesise(pair, 2 * Math.max(pair[0].length, pair[1].length));
    settled = line.settledBy(Math.min(settled, pair[1].length));
  }
  return { samples, settled };
}
