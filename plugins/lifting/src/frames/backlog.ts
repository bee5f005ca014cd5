import { times } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import { positionOf } from './words.js';

/** A count between two positions is off its straight line by less than 2 at either end. */
const SLACK = 4;

/** The samples of a level before an index of the whole frames. Level 1 has them all. */
export function samplesBefore(size: Size, level: number, index: number): number {
  const stride = 2 ** (level - 1);
  const { frame, x, y } = positionOf(size, index);
  const [width, height] = [Math.ceil(size.width / stride), Math.ceil(size.height / stride)];
  return (
    (frame * height + Math.ceil(y / stride)) * width +
    (y % stride === 0 ? Math.ceil(x / stride) : 0)
  );
}

/** The most that `countBefore` can grow within `span` words. It peaks where the span starts or ends with a row. */
export function mostWithin(
  { width, height }: Size,
  span: number,
  countBefore: (index: number) => number,
): number {
  const toRowEnd = (width - (span % width)) % width;
  const starts = times(height, (row) => [row * width, row * width + toRowEnd]).flat();
  const most = starts.reduce(
    (all, start) => Math.max(all, countBefore(start + span) - countBefore(start)),
    0,
  );
  return Math.min(span, most + SLACK);
}
