import { InputError, plural } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { latin1, partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { offsetBinary } from './encoding.js';
import type { Encoding } from './encoding.js';
import { readNumbers } from './read-numbers.js';

export const PCM = 1;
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
const MOST_CHUNKS = 10_000;
/** Programs that write to a pipe cannot know the size, and put in one at least this large. */
const UNKNOWN_SIZE = 0x7fff0000;
/** Tags that are put behind a whole file, and chunks that are known even when they are cut short. */
const KNOWN_TRAILER = /^(ID3|TAG|APET|LIST|id3 |cue |smpl|bext|iXML|JUNK|PEAK|fact)/;
const LONGEST_PADDING = 4096;

/** The content of a WAV file. */
export interface Sound {
  readonly channels: number;
  readonly rows: number;
  readonly sampleRate: number;
  /** The width of PCM samples. Floats have none. */
  readonly bits?: number;
  /** Some rows, one after the other. */
  readonly read: (first: number, count: number) => Value[];
}

interface Chunk {
  readonly id: string;
  readonly start: number;
  readonly size: number;
  readonly next: number;
}

export function isWav(source: ByteSource): boolean {
  return /^(RIF[FX]|RF64)[^]{4}WAVE$/.test(latin1(source, 0, 12));
}

export function pcmEncoding(bytes: number, littleEndian: boolean): Encoding {
  return offsetBinary({ kind: bytes === 1 ? 'unsigned' : 'signed', bytes, littleEndian });
}

function unreadable(what: string): InputError {
  return new InputError(`The WAV file ${what}. Save it again as PCM of 8 to 32 bits, or as float.`);
}

function* chunksFrom(source: ByteSource, first: number, littleEndian: boolean): Generator<Chunk> {
  for (let offset = first, count = 0; offset + 8 <= source.size && count < MOST_CHUNKS; count++) {
    const size = viewOf(source.read(offset + 4, 4)).getUint32(0, littleEndian);
    const next = offset + 8 + size + (size % 2);
    yield { id: latin1(source, offset, 4), start: offset + 8, size, next };
    offset = next;
  }
}

function findChunk(source: ByteSource, id: string, littleEndian: boolean): Chunk {
  for (const chunk of chunksFrom(source, 12, littleEndian)) if (chunk.id === id) return chunk;
  throw unreadable(`has no "${id.trim()}" chunk`);
}

/** An extensible header has its coding in a GUID, which RIFX writers order in three ways. */
function extensibleCoding(fields: DataView, littleEndian: boolean): number {
  if (littleEndian) return fields.getUint16(24, true);
  const readings = [fields.getUint16(24), fields.getUint32(24), fields.getUint16(24, true)];
  return Math.min(...readings.filter((coding) => coding > 0), EXTENSIBLE);
}

function startsChunk(source: ByteSource, offset: number, littleEndian: boolean): boolean {
  if (KNOWN_TRAILER.test(latin1(source, offset, 4))) return true;
  const [chunk] = chunksFrom(source, offset, littleEndian);
  return (
    chunk !== undefined && /^[ -~]{4}$/.test(chunk.id) && chunk.start + chunk.size <= source.size
  );
}

/** How many bytes of sound there are, which the header does not always know. */
function soundBytes(
  source: ByteSource,
  data: Chunk,
  rowBytes: number,
  littleEndian: boolean,
  warn: Warn,
): number {
  const { start, size, next } = data;
  const available = source.size - start;
  const whole = (bytes: number): number => {
    const over = bytes % rowBytes;
    if (over > 0) warn(`The sound ends in ${plural(over, 'byte')} of a partial sample, left out.`);
    return bytes - over;
  };
  if (size >= UNKNOWN_SIZE && size > available) return whole(available);
  if (size > available) {
    warn(`The file is cut short: it has ${available} of ${size} bytes of sound.`);
    return available - (available % rowBytes);
  }
  // Some writers leave out the byte that pads a chunk of odd size.
  const behind = [next, start + size].find((offset) => startsChunk(source, offset, littleEndian));
  if (behind !== undefined) {
    if ([...chunksFrom(source, behind, littleEndian)].some(({ id }) => id === 'data'))
      warn('The file has a second "data" chunk, which was left out. Save it again to join them.');
    return whole(size);
  }
  const over = source.size - next;
  if (over <= 0) return whole(size);

  const claim = `The header gives the size of the sound as ${plural(size, 'byte')}`;
  if (size > 0 && over <= LONGEST_PADDING && source.read(next, over).every((byte) => byte === 0)) {
    warn(`${claim}. The ${plural(over, 'zero byte')} behind it were taken as padding.`);
    return whole(size);
  }
  warn(`${claim}, but ${available} follow, so the file was read to its end.`);
  return whole(available);
}

export function openSound(source: ByteSource, warn: Warn): Sound {
  const container = latin1(source, 0, 4);
  if (container === 'RF64') throw unreadable('is RF64, which cannot be read');
  const littleEndian = container === 'RIFF';
  const header = findChunk(source, 'fmt ', littleEndian);
  const fields = viewOf(source.read(header.start, Math.min(header.size, 40)));
  if (fields.byteLength < 16) throw unreadable('has a damaged header');
  const field = (offset: number): number => fields.getUint16(offset, littleEndian);

  const isExtensible = field(0) === EXTENSIBLE && fields.byteLength >= 28;
  const coding = isExtensible ? extensibleCoding(fields, littleEndian) : field(0);
  if (coding !== PCM && coding !== FLOAT) {
    throw unreadable(`is coded as ${OTHER_CODINGS[coding] ?? `format ${coding}`}`);
  }
  const [channels, rowBytes] = [field(2), field(12)];
  const bytes = rowBytes / channels;
  const bits = (isExtensible && field(18)) || field(14);
  if (!(coding === FLOAT ? [4, 8] : [1, 2, 3, 4]).includes(bytes) || bits < 1 || bits > 8 * bytes) {
    throw unreadable(
      `has ${plural(channels, 'channel')} of ${bits} bits in ${plural(rowBytes, 'byte')}`,
    );
  }
  const encoding: Encoding =
    coding === FLOAT ? { kind: 'float', bytes, littleEndian } : pcmEncoding(bytes, littleEndian);
  // Samples narrower than their container sit at its top.
  const step = coding === PCM ? 2 ** (8 * bytes - bits) : 1;

  const chunk = findChunk(source, 'data', littleEndian);
  const data = partOf(source, chunk.start, soundBytes(source, chunk, rowBytes, littleEndian, warn));
  return {
    channels,
    rows: data.size / rowBytes,
    sampleRate: fields.getUint32(4, littleEndian),
    bits: coding === PCM ? bits : undefined,
    read(first, count) {
      const values = readNumbers(data, first * channels, count * channels, encoding);
      return step === 1 ? values : values.map((value) => Number(value) / step);
    },
  };
}
