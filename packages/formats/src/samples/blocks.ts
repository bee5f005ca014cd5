import type { Value } from '../text/numbers.js';

/** Each block costs a read, which is dearer than decoding a thousand values. */
const BINARY_BLOCK_VALUES = 1 << 13;

/** Reads `rows` in runs of about `blockValues` values. */
export function* blocksOf(
  rows: number,
  columns: number,
  read: (first: number, count: number) => Value[],
  blockValues = BINARY_BLOCK_VALUES,
): Generator<Value[]> {
  const step = Math.ceil(blockValues / columns);
  for (let first = 0; first < rows; first += step) yield read(first, Math.min(step, rows - first));
}
