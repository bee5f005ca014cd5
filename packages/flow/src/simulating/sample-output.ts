import { at, formatOf, hull, rangeOf } from '@tapwright/core';
import type { Streams, Warn } from '@tapwright/core';
import { sampleFormatOf, sampleWriter, storesChannels } from '@tapwright/formats';
import type { ByteSink, Value } from '@tapwright/formats';
import type { BeatRun } from '@tapwright/sim';
import type { BeatSource } from './input.js';

export interface OutputFile {
  /** Its extension picks the format. */
  readonly name: string;
  readonly sink: ByteSink;
  /** Stands for the extension. */
  readonly format?: string;
}

export interface ResultWriter {
  /** The next beats of each copy of the core. They run in step, so each gives the same number. */
  write(results: readonly BeatRun[]): void;
  finish(): void;
}

/** Writes the results as integers, in the shape that the input had. */
export function resultWriter(
  { name, sink, format }: OutputFile,
  { input, output }: Streams,
  source: BeatSource,
  warn: Warn,
): ResultWriter {
  const { copies } = source;
  const { up, down } = output.rate ?? { up: 1, down: 1 };
  const sampleRate = source.sampleRate && Math.max(1, (source.sampleRate * up) / down);
  const channels =
    source.channelsAreColumns || storesChannels(sampleFormatOf(name, format))
      ? (output.channels ?? 1)
      : 1;
  const isImage = output.size !== undefined && output.size.height > 1;
  const rowLength = isImage ? output.size.width : source.rowLength;
  const rowPerFrame = source.framesAreRows && output.framed;
  const columns = rowLength ?? copies * channels * output.lanes.length;
  const hasLanes = input.lanes.length > 1 || output.lanes.length > 1;
  const writer = sampleWriter(name, sink, {
    ...formatOf(hull(output.lanes.map(rangeOf))),
    columns: rowPerFrame ? undefined : columns,
    nested: rowPerFrame || (rowLength === undefined ? hasLanes : rowLength > copies),
    sampleRate,
    isImage,
    isComplex: source.isComplex,
    format,
    warn,
  });
  const beatLength = copies * output.lanes.length;
  let pending: readonly Value[] = [];
  return {
    write(results) {
      const first = at(results, 0);
      const fresh = copies === 1 ? first.values : sideBySide(results, output.lanes.length);
      const values = pending.length > 0 ? pending.concat(fresh) : fresh;
      const ends = rowPerFrame
        ? first.frameEnds.map((beat) => pending.length + (beat + 1) * beatLength)
        : [values.length - (values.length % columns)];
      let start = 0;
      for (const end of ends) {
        writer.write(end - start === values.length ? values : values.slice(start, end));
        start = end;
      }
      pending = values.slice(start);
    },
    finish: () => writer.finish(),
  };
}

/** Each beat of every copy, and then the next. */
function sideBySide(runs: readonly BeatRun[], lanes: number): Value[] {
  const joined = new Array<Value>(runs.length * at(runs, 0).values.length);
  runs.forEach(({ values }, copy) => {
    for (let index = 0; index < values.length; index++) {
      const lane = index % lanes;
      joined[(index - lane) * runs.length + copy * lanes + lane] = values[index] as Value;
    }
  });
  return joined;
}
