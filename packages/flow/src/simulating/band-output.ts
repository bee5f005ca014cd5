import { at, bandOfTag, chunks, times } from '@tapwright/core';
import type { Size, Stream, Subbands, Warn } from '@tapwright/core';
import { extensionOf, sampleWriter } from '@tapwright/formats';
import type { ByteSink } from '@tapwright/formats';
import { bandsInRow, bandsOfFrame, bandsOfStream, rowOfBand } from './bands.js';
import type { Band } from './bands.js';
import { heldFrames } from './json-frames.js';
import type { FrameWriter } from './json-frames.js';
import type { OutputFile, ResultWriter } from './sample-output.js';

const WHITE = 255;

/** `{ "bands": [...] }` for one frame, and `{ "frames": [{ "bands": [...] }, ...] }` for several. */
function jsonFrames(sink: ByteSink, { dimensions }: Subbands): FrameWriter<readonly Band[]> {
  const list = <Item>(
    items: readonly Item[],
    indent: string,
    append: (item: Item, indent: string) => void,
  ): void => {
    items.forEach((item, index) => {
      sink.append(`${index === 0 ? '[' : ','}\n${indent}  `);
      append(item, `${indent}  `);
    });
    sink.append(`\n${indent}]`);
  };
  const appendRow = (row: readonly number[]): void => sink.append(`[${row.join(', ')}]`);
  const appendBand = (band: Band, indent: string): void =>
    dimensions === 1
      ? appendRow(band.values)
      : list(
          times(band.height, (row) => row),
          indent,
          (row) => appendRow(rowOfBand(band, row)),
        );
  const appendFrame = (bands: readonly Band[], indent: string): void => {
    sink.append(`{\n${indent}  "bands": `);
    const groups = [bands.slice(0, 1), ...chunks(bands.slice(1), 2 ** dimensions - 1)];
    list(groups, `${indent}  `, (group, inner) =>
      group.length === 1 ? appendBand(at(group, 0), inner) : list(group, inner, appendBand),
    );
    sink.append(`\n${indent}}`);
  };

  return heldFrames(sink, appendFrame);
}

/** The low band from black to white. In the others, zero is grey, and the largest is black or white. */
function shaded(band: Band, index: number): Band {
  const least = band.values.reduce((all, value) => Math.min(all, value), Infinity);
  const most = band.values.reduce((all, value) => Math.max(all, value), -Infinity);
  const peak = Math.max(most, -least);
  const [black, white] = index === 0 ? [least, most] : [-peak, peak];
  return {
    ...band,
    values: band.values.map((value) =>
      Math.round(WHITE * (white > black ? (value - black) / (white - black) : 0.5)),
    ),
  };
}

/** The bands side by side: as an image of the size of the frame, or for a signal as one row. */
function sideBySide(
  { name, sink }: OutputFile,
  stream: Stream,
  { dimensions }: Subbands,
  warn: Warn,
): FrameWriter<readonly Band[]> {
  const { size, lanes } = stream;
  const isPicture = ['pgm', 'png'].includes(extensionOf(name));
  const lane = at(lanes, 0);
  const writer = sampleWriter(name, sink, {
    ...lane,
    columns: size?.width ?? 1,
    nested: true,
    isReal: lane.fraction > 0,
    isImage: dimensions === 2,
    warn,
  });
  return {
    write(given) {
      const bands = isPicture ? given.map(shaded) : given;
      for (let row = 0; row < (size?.height ?? 1); row++) {
        writer.write(bandsInRow(bands, row).flatMap((band) => rowOfBand(band, row - band.top)));
      }
    },
    finish: () => writer.finish(),
  };
}

/** Sorts results into bands by their tags. It holds one frame, or all of an endless stream. */
export function bandWriter(
  file: OutputFile,
  stream: Stream,
  subbands: Subbands,
  warn: Warn,
): ResultWriter {
  const frames =
    extensionOf(file.name) === 'json'
      ? jsonFrames(file.sink, subbands)
      : sideBySide(file, stream, subbands, warn);
  const step = 2 ** -at(stream.lanes, 0).fraction;
  let [sorted, count] = [new Map<number, number[]>(), 0];
  const fromIndexZero = (values: number[], tag: number): number[] => {
    const wrapsAt = values.length - (subbands.firstIndex?.(bandOfTag(tag).level) ?? 0);
    return wrapsAt === values.length
      ? values
      : [...values.slice(wrapsAt), ...values.slice(0, wrapsAt)];
  };
  const endFrame = (size: Size | undefined): void => {
    const bands = size ? bandsOfFrame(subbands, size) : bandsOfStream(subbands, count);
    frames.write(
      bands.map((band) => ({
        ...band,
        values: fromIndexZero(sorted.get(band.tag) ?? [], band.tag),
      })),
    );
    [sorted, count] = [new Map<number, number[]>(), 0];
  };
  return {
    write([beats = []]) {
      for (const { lanes, user, last } of beats) {
        const tag = Number(user);
        if (!sorted.has(tag)) sorted.set(tag, []);
        sorted.get(tag)?.push(Number(lanes[0]) * step);
        count++;
        if (last) endFrame(stream.size);
      }
    },
    finish() {
      if (!stream.size) endFrame(undefined);
      frames.finish();
    },
  };
}
