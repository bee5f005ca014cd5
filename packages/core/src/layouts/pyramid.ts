import { at, times } from '../lists.js';
import { bandOfTag } from '../subbands.js';
import type { Pyramid } from '../subbands.js';
import { WHITE, zeros } from './layout.js';
import type { BeatPlace, LayoutOf, ShapedArray } from './layout.js';

const [TILES_ACROSS, TILES_DOWN] = [3, 2];

/** Where a corner of a cell lies in the low band, which has two words along each axis for a cell. */
function cornerIndex(cells: readonly number[], cell: number, corner: number): number {
  let [index, stride, rest] = [0, 1, cell];
  cells.toReversed().forEach((side, axis) => {
    index += (2 * (rest % side) + ((corner >> axis) & 1)) * stride;
    [stride, rest] = [stride * 2 * side, Math.floor(rest / side)];
  });
  return index;
}

function* placesIn(
  pyramid: Pyramid,
  lanes: number,
  lowpass: ShapedArray,
  highpasses: readonly ShapedArray[],
): Generator<BeatPlace> {
  const deepest = at(pyramid.cells, -1);
  const lowIndex = (cell: number, lane: number): number | undefined => {
    if (pyramid.isReal) return lane < 2 ? 2 * cell + lane : undefined;
    return lane < 2 ** deepest.length ? cornerIndex(deepest, cell, lane) : undefined;
  };
  const counts = new Map<number, number>();
  for (const tag of pyramid.tags()) {
    const cell = counts.get(tag) ?? 0;
    counts.set(tag, cell + 1);
    const { level, band } = bandOfTag(tag);
    yield band === 0
      ? { array: lowpass, indices: times(lanes, (lane) => lowIndex(cell, lane)) }
      : { array: at(highpasses, level - 1), indices: times(lanes, (lane) => cell * lanes + lane) };
  }
}

/** The magnitudes of the six orientations as tiles, level below level. In each level the largest is white. */
function* magnitudeTiles(
  highpasses: readonly ShapedArray[],
  isReal: boolean,
  columns: number,
): Generator<number[]> {
  for (const { shape, values } of highpasses) {
    const [height = 0, width = 0] = shape;
    const magnitudes = isReal
      ? values.map(Math.abs)
      : Float64Array.from({ length: values.length / 2 }, (_, index) =>
          Math.hypot(at(values, 2 * index), at(values, 2 * index + 1)),
        );
    const peak = magnitudes.reduce((most, each) => Math.max(most, each), Number.MIN_VALUE);
    for (let row = 0; row < TILES_DOWN * height; row++) {
      const shadeAt = (x: number): number => {
        const orientation = TILES_ACROSS * Math.floor(row / height) + Math.floor(x / width);
        const cell = (row % height) * width + (x % width);
        const magnitude = at(magnitudes, cell * TILES_ACROSS * TILES_DOWN + orientation);
        return Math.round((WHITE * magnitude) / peak);
      };
      yield times(columns, (x) => (x < TILES_ACROSS * width ? shadeAt(x) : 0));
    }
  }
}

/** `lowpass` and `highpasses`, as the dtcwt package shapes them. A complex value is a real and an imaginary one. */
export const pyramidLayout: LayoutOf = (stream) => {
  const pyramid = stream.pyramid as Pyramid;
  const { cells, isReal } = pyramid;
  const lanes = stream.lanes.length;
  const deepest = at(cells, -1);
  const cellShape = isReal ? [lanes] : deepest.length === 1 ? [2] : [lanes / 2, 2];
  const columns = TILES_ACROSS * at(at(cells, 0), -1);
  return {
    noun: 'band',
    advice: 'Use the flags of the forward core.',
    picture: deepest.length === 2 ? { columns } : undefined,
    frame() {
      const lowpass = zeros(isReal ? [...deepest, 2] : deepest.map((side) => 2 * side));
      const highpasses = cells.map((sides) => zeros([...sides, ...cellShape]));
      return {
        arrays: { lowpass, highpasses },
        places: () => placesIn(pyramid, lanes, lowpass, highpasses),
        draw: () => magnitudeTiles(highpasses, isReal, columns),
      };
    },
  };
};
