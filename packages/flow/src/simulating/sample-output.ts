import { at, formatOf, hull, rangeOf } from '@tapwright/core';
import type { Beat, Streams, Warn } from '@tapwright/core';
import { sampleWriter } from '@tapwright/formats';
import type { ByteSink } from '@tapwright/formats';
import type { BeatSource } from './input.js';

export interface OutputFile {
  /** Its extension picks the format. */
  readonly name: string;
  readonly sink: ByteSink;
}

export interface ResultWriter {
  /** The next beats of each copy of the core. They run in step, so each gives the same number. */
  write(results: readonly (readonly Beat[])[]): void;
  finish(): void;
}

/** Writes the results as integers, in the shape that the input had. */
export function resultWriter(
  { name, sink }: OutputFile,
  { input, output }: Streams,
  source: BeatSource,
  warn: Warn,
): ResultWriter {
  const { copies } = source;
  const { up, down } = output.rate ?? { up: 1, down: 1 };
  const sampleRate = source.sampleRate && Math.max(1, Math.round((source.sampleRate * up) / down));
  const channels = source.channelsAreColumns || /\.wav$/i.test(name) ? (output.channels ?? 1) : 1;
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
    warn,
  });
  const pending: bigint[] = [];
  return {
    write(results) {
      at(results, 0).forEach(({ last }, index) => {
        for (const beats of results) pending.push(...at(beats, index).lanes);
        if (rowPerFrame && last) writer.write(pending.splice(0));
      });
      if (!rowPerFrame)
        writer.write(pending.splice(0, pending.length - (pending.length % columns)));
    },
    finish: () => writer.finish(),
  };
}
