import { at, formatOf, hull, rangeOf } from '@tapwright/core';
import type { Beat, Streams, Warn } from '@tapwright/core';
import { sampleFormatOf, sampleWriter, storesChannels } from '@tapwright/formats';
import type { ByteSink } from '@tapwright/formats';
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
  write(results: readonly (readonly Beat[])[]): void;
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
