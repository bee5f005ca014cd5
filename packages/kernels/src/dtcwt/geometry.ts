import { at, bandTag, times } from '@tapwright/core';
import type { DualBank } from './banks.js';

/** One axis of one level. */
export interface Extent {
  /** The words that the forward level takes. */
  readonly length: number;
  /** The complex results of each band. The low band has twice as many words. */
  readonly cells: number;
}

/** Each level's extents, the finest level and the outermost axis first. */
export function extentsOf(sides: readonly number[], levels: number): Extent[][] {
  const extents = [sides.map((length) => ({ length, cells: Math.ceil(length / 2) }))];
  while (extents.length < levels)
    extents.push(
      at(extents, -1).map(({ cells }) => ({ length: 2 * cells, cells: Math.ceil(cells / 2) })),
    );
  return extents;
}

export function cellsIn(extents: readonly Extent[]): number {
  return extents.reduce((all, { cells }) => all * cells, 1);
}

/** Mirrors a position into a line whose end words are repeated. */
function mirrored(position: number, length: number): number {
  const within = ((position % (2 * length)) + 2 * length) % (2 * length);
  return Math.min(within, 2 * length - 1 - within);
}

/** The words that the package puts before a line, so that its length divides by 4. */
export function paddingOf({ stride }: DualBank, { length }: Extent): number {
  return stride === 2 && length % 4 !== 0 ? 1 : 0;
}

/** The word that a forward level reads at any position. A line that is too short has its ends repeated first. */
export function samplePlace(bank: DualBank, extent: Extent, position: number): number {
  const padded = 2 * bank.stride * extent.cells;
  const period = 2 * padded - 2;
  const within = Math.abs(position) % period;
  const place = bank.mirrorsAboutSample
    ? Math.min(within, period - within)
    : mirrored(position, padded);
  return Math.min(Math.max(place - paddingOf(bank, extent), 0), extent.length - 1);
}

/** The same for an inverse level. Mirrored about a sample, the low band repeats its last word, and the high one its first. */
export function bandPlace(
  bank: DualBank,
  { cells }: Extent,
  band: number,
  position: number,
): number {
  return bank.mirrorsAboutSample
    ? band + mirrored(position - band, 2 * cells - 1)
    : mirrored(position, 2 * cells);
}

/** Row r of a deeper level is complete with row `2r + orderLead` of the one before. */
export function orderLead({ trees }: DualBank): number {
  return (trees[0].low.length / 2) | 1;
}

/** The tag of each beat of a frame. Rows leave as the input completes them, and each cell of the last level is followed by its low words. */
export function* tagsOfFrame(
  extents: readonly (readonly Extent[])[],
  lead: number,
): Generator<number> {
  const rows = extents.map((own) => at(own, 0).cells);
  const done = times(rows.length, () => 0);
  const isDue = (total: number, level: number): boolean =>
    at(done, level) < total &&
    (level === 0 ||
      at(done, level - 1) > Math.min(at(rows, level - 1) - 1, 2 * at(done, level) + lead));
  for (let level = 0; level >= 0; level = rows.findLastIndex(isDue)) {
    for (let cell = cellsIn(at(extents, level).slice(1)); cell > 0; cell--) {
      yield bandTag(level + 1, 1);
      if (level === rows.length - 1) yield bandTag(level + 1, 0);
    }
    done[level] = at(done, level) + 1;
  }
}
