import { at, times } from '@tapwright/core';

/** One layer of a compressor network. Its lists are by column, the least significant first. */
export interface CompressorLayer {
  /** Each turns 3 bits into 2. */
  readonly fullAdders: readonly number[];
  /** 0 or 1. It adds two 2-bit numbers, whose high bits are in the next column. */
  readonly doubleAdders: readonly number[];
  /** The bits that the layer leaves. */
  readonly heights: readonly number[];
}

function compressOnce(heights: readonly number[]): CompressorLayer {
  const unused = [...heights, 0];
  const cells = heights.map((_, column) => {
    const [full, rest] = [Math.floor(at(unused, column) / 3), at(unused, column) % 3];
    const double = Number(rest === 2 && at(unused, column + 1) >= 2);
    unused[column + 1] = at(unused, column + 1) - 2 * double;
    return { full, double, passed: rest - 2 * double };
  });
  const left = times(heights.length + 1, (column) => {
    const [own, below, twoBelow] = [cells[column], cells[column - 1], cells[column - 2]];
    return (
      (own ? own.passed + own.full + own.double : 0) +
      (below ? below.full + below.double : 0) +
      (twoBelow?.double ?? 0)
    );
  });
  return {
    fullAdders: cells.map(({ full }) => full),
    doubleAdders: cells.map(({ double }) => double),
    heights: at(left, -1) === 0 ? left.slice(0, -1) : left,
  };
}

/** The layers that reduce columns of bits to two rows, by the paper's second algorithm. */
export function compressorLayers(heights: readonly number[]): CompressorLayer[] {
  if (heights.every((height) => height <= 2)) return [];
  const layer = compressOnce(heights);
  return [layer, ...compressorLayers(layer.heights)];
}
