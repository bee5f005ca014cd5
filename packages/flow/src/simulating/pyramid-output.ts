import { at, InputError, quoted, times } from '@tapwright/core';
import type { Pyramid, Stream, Warn } from '@tapwright/core';
import { extensionOf, sampleWriter } from '@tapwright/formats';
import type { ByteSink } from '@tapwright/formats';
import { heldFrames } from './json-frames.js';
import type { FrameWriter } from './json-frames.js';
import { arraysOf, sizeOf } from './pyramids.js';
import type { PyramidArray } from './pyramids.js';
import type { OutputFile, ResultWriter } from './sample-output.js';

const WHITE = 255;
const [TILES_ACROSS, TILES_DOWN] = [3, 2];

type Filled = PyramidArray & { readonly values: Float64Array; beats: number };

function nested(values: Float64Array, [side = 0, ...inner]: readonly number[]): string {
  if (inner.length === 0) return `[${values.join(', ')}]`;
  const step = values.length / side;
  return `[${times(side, (index) => nested(values.subarray(index * step, (index + 1) * step), inner)).join(', ')}]`;
}

/** `{ "lowpass", "highpasses" }` for one frame, and a list of those under `"frames"` for several. */
function jsonFrames(sink: ByteSink): FrameWriter<readonly Filled[]> {
  const appendArray = ({ values, shape }: Filled, indent: string): void => {
    const [rows = 0, ...inner] = shape;
    if (inner.length === 0) return sink.append(nested(values, shape));
    const step = values.length / rows;
    for (let row = 0; row < rows; row++)
      sink.append(
        `${row === 0 ? '[' : ','}\n${indent}  ${nested(values.subarray(row * step, (row + 1) * step), inner)}`,
      );
    sink.append(`\n${indent}]`);
  };
  const appendFrame = (arrays: readonly Filled[], indent: string): void => {
    sink.append(`{\n${indent}  "lowpass": `);
    appendArray(at(arrays, 0), `${indent}  `);
    arrays.slice(1).forEach((array, level) => {
      sink.append(`,\n${indent}  ${level === 0 ? `"highpasses": [\n${indent}  ` : ''}  `);
      appendArray(array, `${indent}    `);
    });
    sink.append(`\n${indent}  ]\n${indent}}`);
  };
  return heldFrames(sink, appendFrame);
}

/** The magnitudes of the six orientations as tiles, level below level. In each level the largest is white. */
function magnitudePicture(
  { name, sink }: OutputFile,
  { cells, isReal }: Pyramid,
  warn: Warn,
): FrameWriter<readonly Filled[]> {
  const columns = TILES_ACROSS * at(at(cells, 0), 1);
  const writer = sampleWriter(name, sink, {
    width: 8,
    signed: false,
    columns,
    nested: true,
    isReal: true,
    isImage: true,
    warn,
  });
  return {
    write(arrays) {
      for (const { shape, values } of arrays.slice(1)) {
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
            return Math.round(
              (WHITE * at(magnitudes, cell * TILES_ACROSS * TILES_DOWN + orientation)) / peak,
            );
          };
          writer.write(times(columns, (x) => (x < TILES_ACROSS * width ? shadeAt(x) : 0)));
        }
      }
    },
    finish: () => writer.finish(),
  };
}

function writerFor(file: OutputFile, pyramid: Pyramid, warn: Warn): FrameWriter<readonly Filled[]> {
  const extension = extensionOf(file.name);
  const isImage = at(pyramid.cells, 0).length === 2;
  if (extension === 'json') return jsonFrames(file.sink);
  if (isImage && ['png', 'pgm'].includes(extension)) return magnitudePicture(file, pyramid, warn);
  throw new InputError(
    `--output is ${quoted(file.name)}, but these bands go into .json${isImage ? ', or as magnitudes into .png or .pgm' : ''}. Change its ending.`,
    'output',
  );
}

/** Sorts the results of a dual-tree transform into the arrays of a pyramid, one frame at a time. */
export function pyramidWriter(
  file: OutputFile,
  stream: Stream,
  pyramid: Pyramid,
  warn: Warn,
): ResultWriter {
  const frames = writerFor(file, pyramid, warn);
  const step = 2 ** -at(stream.lanes, 0).fraction;
  const empty = (): Filled[] =>
    arraysOf(pyramid, stream.lanes.length).map((array) => ({
      ...array,
      values: new Float64Array(sizeOf(array)),
      beats: 0,
    }));
  let arrays: Filled[] | undefined;
  return {
    write([beats = []]) {
      for (const { lanes, user, last } of beats) {
        arrays ??= empty();
        const array = arrays.find(({ tag }) => tag === Number(user)) as Filled;
        lanes.forEach((value, lane) => {
          const place = array.placeOf(array.beats, lane);
          if (place !== undefined) array.values[place] = Number(value) * step;
        });
        array.beats++;
        if (!last) continue;
        frames.write(arrays);
        arrays = undefined;
      }
    },
    finish: () => frames.finish(),
  };
}
