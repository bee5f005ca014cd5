import { at, chunks, InputError, quoted, realBeat } from '@tapwright/core';
import type { LaidOutFrame, Layout, Stream, Warn } from '@tapwright/core';
import { sampleFormatOf, sampleWriter } from '@tapwright/formats';
import { appendArrays } from './array-json.js';
import { heldFrames } from './json-frames.js';
import type { FrameWriter } from './json-frames.js';
import type { OutputFile, ResultWriter } from './sample-output.js';

function* tableRows(frame: LaidOutFrame): Generator<number[]> {
  for (const spans of frame.rows?.() ?? [])
    yield spans.flatMap(({ array, start, length }) => [
      ...array.values.subarray(start, start + length),
    ]);
}

function frameWriter(
  { name, sink, format }: OutputFile,
  { lanes }: Stream,
  { noun, table, picture }: Layout,
  warn: Warn,
): FrameWriter<LaidOutFrame> {
  const extension = sampleFormatOf(name, format);
  if (extension === 'json')
    return heldFrames(sink, ({ arrays }, indent) => appendArrays(sink, arrays, indent));

  const isDrawn = picture !== undefined && ['pgm', 'png'].includes(extension);
  const shape = isDrawn ? picture : table;
  if (!shape) {
    throw new InputError(
      `--output is ${quoted(name)}, but these ${noun}s go into .json${picture ? ', or as a picture into .png or .pgm' : ''}. Change its ending.`,
      'output',
    );
  }
  const lane = at(lanes, 0);
  const writer = sampleWriter(name, sink, {
    ...lane,
    columns: shape.columns,
    nested: true,
    isReal: lane.fraction > 0,
    isUnscaled: true,
    format,
    isImage: picture !== undefined,
    warn,
  });
  return {
    write(frame) {
      for (const row of isDrawn ? (frame.draw?.() ?? []) : tableRows(frame)) writer.write(row);
    },
    finish: () => writer.finish(),
  };
}

/** Sorts results into the arrays of a stream's layout. It holds one frame, or all of an endless stream. */
export function arrayWriter(
  file: OutputFile,
  stream: Stream,
  layout: Layout,
  warn: Warn,
): ResultWriter {
  const frames = frameWriter(file, stream, layout, warn);
  let values: number[] = [];
  const endFrame = (): void => {
    const frame = layout.frame(values.length / stream.lanes.length);
    let first = 0;
    for (const { array, indices } of frame.places()) {
      indices.forEach((index, lane) => {
        if (index !== undefined) array.values[index] = at(values, first + lane);
      });
      first += stream.lanes.length;
    }
    frames.write(frame);
    values = [];
  };
  return {
    write(results) {
      const run = at(results, 0);
      const ends = new Set(run.frameEnds);
      chunks(run.values, stream.lanes.length).forEach((words, beat) => {
        values.push(...realBeat(stream, { lanes: words.map(BigInt) }).lanes);
        if (ends.has(beat)) endFrame();
      });
    },
    finish() {
      if (!stream.framed) endFrame();
      frames.finish();
    },
  };
}
