import { at, chunks, times } from '../lists.js';
import { bandOfTag, bandSize, bandTag } from '../subbands.js';
import type { Size, Subbands } from '../subbands.js';
import { WHITE, zeros } from './layout.js';
import type { BeatPlace, LayoutOf, ShapedArray, Span } from './layout.js';

/** One band of a frame, and where it lies if all are laid side by side, the low band first. */
interface Band extends Size {
  readonly tag: number;
  readonly left: number;
  readonly top: number;
}

type FilledBand = Band & { readonly array: ShapedArray };

/** In the order in which they are listed: the low band, and then the details from the deepest level up. */
function bandsOfFrame({ levels, dimensions }: Subbands, size: Size): Band[] {
  const band = (level: number, index: number): Band => {
    const low = bandSize(size, level, 0);
    return {
      ...bandSize(size, level, index),
      tag: bandTag(level, index),
      left: index & 1 ? low.width : 0,
      top: index & 2 ? low.height : 0,
    };
  };
  const details = times(levels, (depth) =>
    times(2 ** dimensions - 1, (index) => band(levels - depth, index + 1)),
  );
  return [band(levels, 0), ...details.flat()];
}

/** The same for the first words of an endless stream. */
function bandsOfStream(subbands: Subbands, words: number): Band[] {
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

function* placesIn(bands: readonly FilledBand[], subbands: Subbands): Generator<BeatPlace> {
  const cursors = new Map(
    bands.map(({ tag, array }) => [
      tag,
      { array, next: subbands.firstIndex?.(bandOfTag(tag).level) ?? 0 },
    ]),
  );
  const tags = subbands.tags();
  for (
    let left = bands.reduce((all, { array }) => all + array.values.length, 0);
    left > 0;
    left--
  ) {
    const cursor = cursors.get(tags.next().value) as { array: ShapedArray; next: number };
    yield { array: cursor.array, indices: [cursor.next++ % cursor.array.values.length] };
  }
}

function* sideBySide(bands: readonly FilledBand[], rows: number): Generator<Span[]> {
  const fromLeft = bands.toSorted((a, b) => a.left - b.left);
  for (let row = 0; row < rows; row++) {
    yield fromLeft
      .filter(({ top, height }) => row >= top && row < top + height)
      .map(({ array, top, width }) => ({ array, start: (row - top) * width, length: width }));
  }
}

/** The low band from black to white. In the others, zero is grey, and the largest is black or white. */
function shaded(band: FilledBand, index: number): FilledBand {
  const { shape, values } = band.array;
  const least = values.reduce((all, value) => Math.min(all, value), Infinity);
  const most = values.reduce((all, value) => Math.max(all, value), -Infinity);
  const peak = Math.max(most, -least);
  const [black, white] = index === 0 ? [least, most] : [-peak, peak];
  const shade = (value: number): number =>
    Math.round(WHITE * (white > black ? (value - black) / (white - black) : 0.5));
  return { ...band, array: { shape, values: values.map(shade) } };
}

/** `bands` as PyWavelets lists them. In a table or a picture they lie side by side, as the frame did. */
export const subbandLayout: LayoutOf = (stream) => {
  const { size } = stream;
  const subbands = stream.subbands as Subbands;
  const isImage = subbands.dimensions === 2;
  const table = { columns: size?.width ?? 1 };
  return {
    noun: 'band',
    advice: 'Use the flags of the forward core.',
    table,
    picture: isImage ? table : undefined,
    frame(beats) {
      const bands = (size ? bandsOfFrame(subbands, size) : bandsOfStream(subbands, beats)).map(
        (band) => ({ ...band, array: zeros(isImage ? [band.height, band.width] : [band.width]) }),
      );
      const arrays = bands.map(({ array }) => array);
      const rows = size?.height ?? 1;
      return {
        arrays: { bands: isImage ? [at(arrays, 0), ...chunks(arrays.slice(1), 3)] : arrays },
        places: () => placesIn(bands, subbands),
        rows: () => sideBySide(bands, rows),
        *draw() {
          for (const spans of sideBySide(bands.map(shaded), rows))
            yield spans.flatMap(({ array, start, length }) => [
              ...array.values.subarray(start, start + length),
            ]);
        },
      };
    },
  };
};
