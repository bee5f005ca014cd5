import { at, chunks, randomFrame, rangeOf, times } from '@tapwright/core';
import type { Beat, Format, StimulusRequest } from '@tapwright/core';
import { extremeInputs, risingAmplitudes } from '../kit/weighted-sum.js';
import { beatsInFrame } from './specify.js';
import type { Fir2dSpec } from './specify.js';

/** Larger frames would swamp a test bench, so only the first lines of one are tested. */
const MOST_PIXELS_TESTED_WHOLE = 2 ** 14;
/** The largest result, the smallest, noise, and quiet noise. */
const TILE_KINDS = 4;

export function testedLines({ size: { width, height }, matrix }: Fir2dSpec): number {
  return width * height <= MOST_PIXELS_TESTED_WHOLE ? height : Math.min(height, matrix.length + 2);
}

/** Makes test frames, each of tiles as large as the matrix, and with their kinds moved on by one. */
function pictureMaker(
  spec: Fir2dSpec,
  { input, random }: StimulusRequest,
): (weights?: readonly bigint[]) => Beat[] {
  const { range } = at(input.lanes, 0);
  const amplitudes = risingAmplitudes(range);
  const { width } = spec.size;
  const [rows, columns] = [spec.matrix.length, at(spec.matrix, 0).length];
  let made = 0;
  return (weights = spec.coefficients.values) => {
    const extremes = extremeInputs(weights.toReversed(), range);
    const quiet = random.pick(amplitudes);
    const pixels = times(width * testedLines(spec), (index) => {
      const [x, y] = [index % width, Math.floor(index / width)];
      const kind = (made + Math.floor(x / columns) + Math.floor(y / rows)) % TILE_KINDS;
      const extreme = extremes[kind]?.[(y % rows) * columns + (x % columns)];
      return extreme ?? random.within(kind === TILE_KINDS - 1 ? quiet : range);
    });
    made++;
    return chunks(pixels, spec.lanes).map((lanes, index) => ({
      lanes,
      last: index === beatsInFrame(spec) - 1,
    }));
  };
}

function reloadBeats(weights: readonly bigint[], isEnded = true): Beat[] {
  return weights.map((weight, index) => ({
    control: 'reload',
    lanes: [weight],
    last: isEnded && index === weights.length - 1,
  }));
}

function withInserted(frame: readonly Beat[], index: number, beats: readonly Beat[]): Beat[] {
  return [...frame.slice(0, index), ...beats, ...frame.slice(index)];
}

/** Frames among reloads, in the order of their worth: large frames get only the first few. */
function reloadedFrames(
  spec: Fir2dSpec,
  format: Format,
  request: StimulusRequest,
  picture: ReturnType<typeof pictureMaker>,
): (() => Beat[])[] {
  const { values } = spec.coefficients;
  const range = rangeOf(format);
  const drawn = (): bigint[] => values.map(() => request.random.within(range));
  const extreme = values.map(() => range.min);
  const split = reloadBeats(drawn());
  return [
    // The first matrix applies, and the second must wait although it follows at once.
    () => [...reloadBeats(drawn()), ...withInserted(picture(), 1, reloadBeats(extreme, false))],
    () => picture(extreme),
    // A short reload drops the one that was waiting too.
    () => [...reloadBeats(drawn()), ...reloadBeats(drawn().slice(1)), ...picture(extreme)],
    () => [...split.slice(0, 1), ...withInserted(picture(extreme), 1, split.slice(1))],
    () => picture(),
  ];
}

export function stimulus(spec: Fir2dSpec, request: StimulusRequest): Beat[] {
  const { input, random, randomBeats } = request;
  const picture = pictureMaker(spec, request);
  if (testedLines(spec) < spec.size.height) {
    // A reload within the frame must change nothing.
    const zeros = spec.reloadFormat ? reloadBeats(spec.coefficients.values.map(() => 0n)) : [];
    return withInserted(picture(), spec.size.width / spec.lanes, zeros);
  }

  const length = beatsInFrame(spec);
  const isLarge = length > randomBeats;
  // Every faulty frame costs a frame of results, so large frames get only one.
  const suspects = isLarge ? [length - 1] : [1, length, length - 1, length + 1];
  const reloaded = spec.reloadFormat
    ? reloadedFrames(spec, spec.reloadFormat, request, picture)
    : [];
  return [
    picture(),
    ...suspects.map((count) => randomFrame(input, count, random)),
    ...times(Math.ceil(randomBeats / length), () => picture()),
    ...reloaded.slice(0, isLarge ? 2 : undefined).map((make) => make()),
  ].flat();
}
