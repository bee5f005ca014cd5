import { InputError, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { decode, encode } from 'fast-png';
import type { DecodedPng } from 'fast-png';
import { latin1, requireSize, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import { pictureWriter, requirePictureFits } from './pictures.js';
import type { ByteSink, SampleLayout, Samples, SampleWriter } from './types.js';

const MAGIC = '\x89PNG\r\n\x1a\n';
const HEADER = { width: 16, height: 20, depth: 24, interlace: 28, bytes: 33 };
const MOST_BYTES = 512 * 2 ** 20;

export function isPng(source: ByteSource): boolean {
  return latin1(source, 0, MAGIC.length) === MAGIC;
}

function decoded(source: ByteSource): DecodedPng {
  const damaged = new InputError('The PNG file is damaged or cut short. Save it again.');
  if (source.size < HEADER.bytes) throw damaged;
  requireSize(source, MOST_BYTES, 'Save it in grey, or as PGM.');
  const header = viewOf(source.read(0, HEADER.bytes));
  requirePictureFits({
    width: header.getUint32(HEADER.width),
    height: header.getUint32(HEADER.height),
  });
  const depth = header.getUint8(HEADER.depth);
  // The decoder misreads these without a word.
  if (depth < 8 && header.getUint8(HEADER.interlace) !== 0) {
    throw new InputError(
      `The PNG file is interlaced with ${depth}-bit pixels, but only 8 and 16 bits can be. Save it without interlacing.`,
    );
  }
  try {
    return decode(source.read(0, source.size), { checkCrc: true });
  } catch {
    throw damaged;
  }
}

/** Grey values as they are, and colours as their luma after BT.601. Transparency is ignored. */
export function readPng(source: ByteSource, warn: Warn): Samples {
  const { width, height, depth, channels, data, palette } = decoded(source);
  const rowLength = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  const sampleAt = (y: number, index: number): number => {
    if (depth >= 8) return data[y * rowLength + index] as number;
    const byte = data[y * rowLength + Math.floor((index * depth) / 8)] as number;
    return (byte >> (8 - depth - ((index * depth) % 8))) & (2 ** depth - 1);
  };
  let hasColour = false;
  const luma = (red = 0, green = 0, blue = 0): number => {
    hasColour ||= red !== green || green !== blue;
    return Math.round(0.299 * red + 0.587 * green + 0.114 * blue);
  };
  const greyAt = (x: number, y: number): number => {
    const first = sampleAt(y, x * channels);
    if (channels >= 3)
      return luma(first, sampleAt(y, x * channels + 1), sampleAt(y, x * channels + 2));
    return palette ? luma(...(palette[first] ?? [])) : first;
  };
  function* rows(): Generator<number[]> {
    for (let y = 0; y < height; y++) yield times(width, (x) => greyAt(x, y));
    if (hasColour) warn('The picture has colours, so its luma was taken.');
  }
  return { format: 'picture', columns: width, rows: height, blocks: rows() };
}

export function pngWriter(sink: ByteSink, layout: SampleLayout): SampleWriter {
  return pictureWriter(layout, ({ width, height, pixels }) =>
    sink.append(
      encode({
        width,
        height,
        data: pixels,
        channels: 1,
        depth: pixels instanceof Uint8Array ? 8 : 16,
      }),
    ),
  );
}
