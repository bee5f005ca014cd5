import { InputError, quoted } from '@tapwright/core';
import { readNumbers } from '../binary/read-numbers.js';
import { latin1, partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { blocksOf } from './blocks.js';
import { pictureWriter, requirePictureFits } from './pictures.js';
import type { ByteSink, SampleLayout, Samples, SampleWriter } from './types.js';

const LONGEST_HEADER = 1 << 14;
const TEXT_BYTES = 1 << 14;
const GAP = String.raw`(?:\s|#[^\r\n]*[\r\n])+`;
const HEADER = new RegExp(String.raw`^P([25])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)(\r\n|\s)`);

export function isPgm(source: ByteSource): boolean {
  return /^P[25][\s#]/.test(latin1(source, 0, 3));
}

function wrongCount(found: number, width: number, height: number): InputError {
  return new InputError(
    `The header says ${width} x ${height} pixels, but the file has ${Math.floor(found)}. Save it again, as one picture.`,
  );
}

function* textPixels(
  source: ByteSource,
  start: number,
  width: number,
  height: number,
): Generator<Value[]> {
  let [rest, count] = ['', 0];
  for (let offset = start; offset < source.size; offset += TEXT_BYTES) {
    const text = rest + latin1(source, offset, TEXT_BYTES);
    // A number or a comment may go on in the next piece.
    rest = offset + TEXT_BYTES < source.size ? (/#[^\r\n]*$|\d{1,16}$/.exec(text)?.[0] ?? '') : '';
    const words =
      text
        .slice(0, text.length - rest.length)
        .replace(/#[^\r\n]*/g, ' ')
        .match(/\S+/g) ?? [];
    const odd = words.findIndex((word) => !/^\d{1,5}$/.test(word));
    if (odd >= 0)
      throw new InputError(
        `Pixel ${count + odd} is ${quoted(words[odd] ?? '')}, but it must be a whole number up to 65535. Correct it.`,
      );
    count += words.length;
    yield words.map(Number);
  }
  if (count !== width * height) throw wrongCount(count, width, height);
}

/** Netpbm's grey map, in binary or in text. The values are taken as they are, whatever the header calls white. */
export function readPgm(source: ByteSource): Samples {
  const [header, kind, ...fields] = HEADER.exec(latin1(source, 0, LONGEST_HEADER)) ?? [];
  const [width = 0, height = 0, white = 0] = fields.map(Number);
  if (header === undefined || white < 1 || white > 0xffff) {
    throw new InputError(
      'The PGM header must have a width, a height and a largest value of 1 to 65535. Save the file again.',
    );
  }
  requirePictureFits({ width, height });
  const shape = { format: 'picture', columns: width, rows: height } as const;
  if (kind === '2') return { ...shape, blocks: textPixels(source, header.length, width, height) };

  const encoding = { kind: 'unsigned', bytes: white > 0xff ? 2 : 1, littleEndian: false } as const;
  const length = width * height * encoding.bytes;
  // One character ends the header. Only the size tells a Windows line end from a first pixel of 10.
  const start =
    header.length - Number(header.endsWith('\r\n') && source.size < header.length + length);
  const surplus = source.size - start - length;
  if (surplus < 0 || surplus > 2)
    throw wrongCount((source.size - start) / encoding.bytes, width, height);
  const pixels = partOf(source, start, length);
  const read = (first: number, count: number): Value[] =>
    readNumbers(pixels, first * width, count * width, encoding);
  return { ...shape, blocks: blocksOf(height, width, read) };
}

export function pgmWriter(sink: ByteSink, layout: SampleLayout): SampleWriter {
  return pictureWriter(layout, ({ width, height, pixels }) => {
    sink.append(`P5\n${width} ${height}\n${2 ** (8 * pixels.BYTES_PER_ELEMENT) - 1}\n`);
    if (pixels instanceof Uint8Array) return sink.append(pixels);
    const bytes = new Uint8Array(pixels.byteLength);
    const view = viewOf(bytes);
    pixels.forEach((pixel, index) => view.setUint16(2 * index, pixel));
    sink.append(bytes);
  });
}
