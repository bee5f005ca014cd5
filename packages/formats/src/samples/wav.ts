import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { latin1, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { encodeIntegers, readNumbers, rowRuns, tooWide } from './binary.js';
import type { Encoding } from './binary.js';
import type { ByteSink, SampleLayout, Samples, SampleWriter } from './types.js';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const OTHER_CODINGS: Readonly<Record<number, string>> = {
  2: 'ADPCM',
  6: 'A-law',
  7: 'mu-law',
  0x11: 'IMA ADPCM',
  0x31: 'GSM',
  0x55: 'MP3',
};
/** 8-bit sound is unsigned, with silence at this value. */
const BYTE_SILENCE = 128;
const DEFAULT_SAMPLE_RATE = 48_000;
const HEADER_BYTES = 44;
const LARGEST_CHUNK = 2 ** 32 - 1;

export function isWav(source: ByteSource): boolean {
  return /^(RIF[FX]|RF64)[^]{4}WAVE$/.test(latin1(source, 0, 12));
}

function unreadable(what: string): InputError {
  return new InputError(`The WAV file ${what}. Save it again as PCM of 8 to 32 bits, or as float.`);
}

function findChunk(
  source: ByteSource,
  id: string,
  littleEndian: boolean,
): { start: number; size: number } {
  for (let offset = 12; offset + 8 <= source.size;) {
    const size = viewOf(source.read(offset + 4, 4)).getUint32(0, littleEndian);
    if (latin1(source, offset, 4) === id) return { start: offset + 8, size };
    offset += 8 + size + (size % 2);
  }
  throw unreadable(`has no "${id.trim()}" chunk`);
}

export function readWav(source: ByteSource, warn: Warn): Samples {
  const container = latin1(source, 0, 4);
  if (container === 'RF64') throw unreadable('is RF64, which cannot be read');
  const littleEndian = container === 'RIFF';
  const chunk = findChunk(source, 'fmt ', littleEndian);
  const fields = viewOf(source.read(chunk.start, Math.min(chunk.size, 40)));
  if (fields.byteLength < 16) throw unreadable('has a damaged header');
  const field = (offset: number): number => fields.getUint16(offset, littleEndian);

  const isExtensible = field(0) === EXTENSIBLE && fields.byteLength >= 26;
  const coding = isExtensible ? field(24) : field(0);
  if (coding !== PCM && coding !== FLOAT) {
    throw unreadable(`is coded as ${OTHER_CODINGS[coding] ?? `format ${coding}`}`);
  }
  const columns = field(2);
  const bytes = field(12) / columns;
  if (!(coding === FLOAT ? [4, 8] : [1, 2, 3, 4]).includes(bytes)) {
    throw unreadable(`has ${columns} channels of ${field(14)} bits`);
  }
  const integerKind = bytes === 1 ? 'unsigned' : 'signed';
  const encoding: Encoding = {
    kind: coding === FLOAT ? 'float' : integerKind,
    bytes,
    littleEndian,
  };
  // Samples narrower than their container sit at its top.
  const validBits = (isExtensible && field(18)) || field(14);
  const step = coding === PCM ? 2 ** Math.max(0, 8 * bytes - validBits) : 1;
  const silence = bytes === 1 ? BYTE_SILENCE : 0;

  const data = findChunk(source, 'data', littleEndian);
  const available = source.size - data.start;
  // Programs that write to a pipe cannot know the size, and put in a huge one.
  if (data.size > available && data.size < 0x7fff0000) {
    warn(`The file is cut short: it has ${available} of ${data.size} bytes of sound.`);
  }
  const rows = Math.floor(Math.min(data.size, available) / (bytes * columns));
  function* blocks(): Generator<Value[]> {
    for (const { first, count } of rowRuns(rows, columns)) {
      const values = readNumbers(
        source,
        data.start + first * columns * bytes,
        count * columns,
        encoding,
      );
      yield values.map((value) => (Number(value) - silence) / step);
    }
  }
  const sampleRate = fields.getUint32(4, littleEndian);
  return { format: 'WAV', columns, sampleRate, isFullScaleOne: coding === FLOAT, blocks: blocks() };
}

/** Writes PCM in the narrowest container that holds the values, which keep their size. */
export function wavWriter(sink: ByteSink, layout: SampleLayout): SampleWriter {
  const { columns = 1, sampleRate = DEFAULT_SAMPLE_RATE } = layout;
  if (layout.isReal) {
    throw new InputError(
      'The results have fractions, which a WAV file cannot hold. Write .json, .csv or .npy.',
      'output',
    );
  }
  const width = layout.width + Number(!layout.signed);
  if (width > 32) throw tooWide('WAV', layout.width, layout.signed ? 32 : 31);
  const bytes = Math.ceil(width / 8);
  let dataBytes = 0;
  const header = (): Uint8Array => {
    const encoded = new TextEncoder().encode('RIFF....WAVEfmt '.padEnd(36) + 'data....');
    const view = viewOf(encoded);
    view.setUint32(4, HEADER_BYTES - 8 + dataBytes + (dataBytes % 2), true);
    view.setUint32(16, 16, true);
    view.setUint16(20, PCM, true);
    view.setUint16(22, columns, true);
    view.setUint32(24, sampleRate, true);
    view.setUint32(28, sampleRate * columns * bytes, true);
    view.setUint16(32, columns * bytes, true);
    view.setUint16(34, 8 * bytes, true);
    view.setUint32(40, dataBytes, true);
    return encoded;
  };
  sink.append(header());
  return {
    write(values) {
      dataBytes += values.length * bytes;
      if (dataBytes > LARGEST_CHUNK - HEADER_BYTES) {
        throw new InputError(
          'The results pass the 4 GB that a WAV file holds. Write .npy instead.',
        );
      }
      const stored =
        bytes === 1 ? values.map((value) => BigInt(value) + BigInt(BYTE_SILENCE)) : values;
      sink.append(encodeIntegers(stored, bytes));
    },
    finish() {
      if (dataBytes % 2 === 1) sink.append(new Uint8Array(1));
      sink.rewriteStart(header());
    },
  };
}
