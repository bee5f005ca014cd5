import { InputError, plural } from '@tapwright/core';
import type { Beat, Pyramid, Stream } from '@tapwright/core';
import { naming } from '@tapwright/formats';
import { BLOCK_BEATS, requireBandUnits, wordOf } from './band-input.js';
import { framesIn, isList } from './json-frames.js';
import { arraysOf } from './pyramids.js';
import type { PyramidArray } from './pyramids.js';
import type { BeatSource, InputChoices } from './sample-beats.js';

function flattened(given: unknown, { name, shape }: PyramidArray): unknown[] {
  return shape.reduce(
    (items: unknown[], side, axis) => {
      const odd = items.findIndex((item) => !isList(item) || item.length !== side);
      if (odd < 0) return items.flat();
      const item = items[odd];
      throw new InputError(
        `${name} has ${isList(item) ? plural(item.length, 'value') : 'no list'} along axis ${axis}, but the core takes the shape ${shape.join(' x ')}. Use the flags of the forward core.`,
        'input',
      );
    },
    [given],
  );
}

function readFrames(arrays: readonly PyramidArray[], { input }: InputChoices): unknown[][][] {
  const frames = framesIn(input, 'Give fewer frames at a time.') ?? [];
  if (frames.length === 0 || !frames.every((frame) => isList(frame?.highpasses))) {
    throw new InputError(
      'This is no valid .json file with "lowpass" and "highpasses". Give one as sim writes it for the forward core.',
      'input',
    );
  }
  return frames.map((frame) => {
    const given = [frame?.lowpass, ...(frame?.highpasses as unknown[])];
    if (given.length !== arrays.length) {
      throw new InputError(
        `There are highpasses of ${plural(given.length - 1, 'level')}, but the core has ${arrays.length - 1}. Use the --levels of the forward core.`,
        'levels',
      );
    }
    return arrays.map((array, index) => flattened(given[index], array));
  });
}

/** The input of an inverse dual-tree transform, in the units of the samples. */
export function readPyramid(stream: Stream, pyramid: Pyramid, choices: InputChoices): BeatSource {
  requireBandUnits(choices);
  const arrays = arraysOf(pyramid, stream.lanes.length);
  let frames: unknown[][][];
  try {
    frames = readFrames(arrays, choices);
  } catch (error) {
    throw naming(choices.input, error);
  }

  function* blocks(): Generator<Beat[][]> {
    const tags = [...pyramid.tags()];
    for (const frame of frames) {
      const cursors = new Map(
        arrays.map((array, index) => [array.tag, { array, values: frame[index] ?? [], beats: 0 }]),
      );
      for (let start = 0; start < tags.length; start += BLOCK_BEATS) {
        const beats = tags.slice(start, start + BLOCK_BEATS).map((tag, index): Beat => {
          const cursor = cursors.get(tag) as NonNullable<ReturnType<typeof cursors.get>>;
          const beat = cursor.beats++;
          const lanes = stream.lanes.map((lane, place) => {
            const from = cursor.array.placeOf(beat, place);
            return from === undefined ? 0n : wordOf(cursor.values[from], lane, choices.input.name);
          });
          return { lanes, last: start + index === tags.length - 1 };
        });
        yield [beats];
      }
    }
  }
  return { copies: 1, blocks: blocks() };
}
