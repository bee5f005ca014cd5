import { at, contains, InputError, listed, scaleToInteger } from '@tapwright/core';
import type { LaidOutFrame, Lane, Layout, Stream } from '@tapwright/core';
import { naming, readSamples, sampleFormatOf } from '@tapwright/formats';
import type { BeatRun } from '@tapwright/sim';
import { fillArrays } from './array-json.js';
import { frameValues } from './frames.js';
import { BLOCK_BEATS, sampleOptionsFor } from './input.js';
import type { BeatSource, Reading } from './input.js';
import { framesIn, isList } from './json-frames.js';

function badValue(value: unknown, { range, fraction }: Lane, { noun, advice }: Layout): InputError {
  const [least, most] = [range.min, range.max].map((end) => Number(end) / 2 ** fraction);
  return new InputError(
    `a ${noun} has the value ${JSON.stringify(value).slice(0, 40)}, but the core takes numbers from ${least} to ${most}. ${advice}`,
    'input',
  );
}

function wordOf(value: number, lane: Lane, layout: Layout): bigint {
  const isFinite = Number.isFinite(value * 2 ** lane.fraction);
  const word = isFinite ? scaleToInteger(value, lane.fraction) : undefined;
  if (word !== undefined && contains(lane.range, word)) return word;
  throw badValue(value, lane, layout);
}

/** The frames of a JSON file as `sim` writes it, or nothing if it is another file. */
function framesFromJson(
  stream: Stream,
  layout: Layout,
  { input, inputFormat }: Reading,
): LaidOutFrame[] | undefined {
  const keys = Object.keys(layout.frame(0).arrays);
  const advice = layout.table
    ? `Save the ${layout.noun}s as .npy.`
    : 'Give fewer frames at a time.';
  const isJson = sampleFormatOf(input.name, inputFormat) === 'json';
  const frames = isJson ? framesIn(input, advice) : [];
  if (frames.length === 0 || !frames.every((json) => keys.every((key) => isList(json?.[key])))) {
    if (layout.table) return undefined;
    const quotedKeys = keys.map((key) => `"${key}"`);
    throw new InputError(
      `This is no valid .json file with ${listed(quotedKeys, 'and')}. Give one as sim writes it.`,
      'input',
    );
  }
  const numberOf = (value: unknown): number => {
    if (typeof value === 'number') return value;
    throw badValue(value, at(stream.lanes, 0), layout);
  };
  return frames.map((json) => {
    const values = keys.map((key) => json?.[key]).flat(Infinity).length;
    const frame = layout.frame(Math.ceil(values / stream.lanes.length));
    fillArrays(frame.arrays, json ?? {}, layout.advice, numberOf);
    return frame;
  });
}

function* framesFromTable(
  stream: Stream,
  layout: Layout,
  reading: Reading,
): Generator<LaidOutFrame> {
  const { input, warn } = reading;
  const { size } = stream;
  const samples = readSamples(input, sampleOptionsFor(stream, reading), warn);
  if (samples.format === 'picture') {
    throw new InputError(
      `${input.name}: a picture of ${layout.noun}s is only for the eye. Give a .json, .npy or .csv file.`,
      'input',
    );
  }
  let values: number[] = [];
  const takeFrame = (): LaidOutFrame => {
    const frame = layout.frame(Math.ceil(values.length / stream.lanes.length));
    let next = 0;
    for (const spans of frame.rows?.() ?? [])
      for (const { array, start, length } of spans)
        array.values.set(values.slice(next, (next += length)), start);
    values = [];
    return frame;
  };
  for (const block of frameValues(samples, size, reading)) {
    for (const value of block)
      if (values.push(Number(value)) === (size && size.width * size.height)) yield takeFrame();
  }
  if (!size) yield takeFrame();
}

/** Reads arrays of real numbers as a stream's layout has them, and rounds them to its fraction bits. */
export function readArrays(stream: Stream, layout: Layout, reading: Reading): BeatSource {
  const { input, inputFrac } = reading;
  if (inputFrac !== undefined) {
    throw new InputError(
      `--input-frac is given, but ${layout.noun}s are read as the real numbers that they stand for. Leave it out.`,
      'inputFrac',
    );
  }
  const named = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw naming(input, error);
    }
  };
  const frames =
    named(() => framesFromJson(stream, layout, reading)) ??
    framesFromTable(stream, layout, reading);

  function* blocks(): Generator<BeatRun[]> {
    const lanes = stream.lanes.length;
    for (const frame of frames) {
      const values: bigint[] = [];
      for (const { array, indices } of frame.places()) {
        if (values.length === BLOCK_BEATS * lanes)
          yield [{ values: values.splice(0), frameEnds: [] }];
        const wordIn = (lane: Lane, place: number): bigint => {
          const index = indices[place];
          return index === undefined ? 0n : wordOf(at(array.values, index), lane, layout);
        };
        values.push(...named(() => stream.lanes.map(wordIn)));
      }
      yield [{ values, frameEnds: values.length > 0 ? [values.length / lanes - 1] : [] }];
    }
  }
  return { copies: 1, blocks: blocks() };
}
