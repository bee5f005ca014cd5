import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { encodeNumbers } from '../binary/encode-numbers.js';
import { openSound, PCM, pcmEncoding } from '../binary/wav.js';
import { viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import { blocksOf } from './blocks.js';
import { hasFractions, signedWidthOf, tooWide } from './containers.js';
import type { ByteSink, SampleLayout, Samples, SampleWriter } from './types.js';

const DEFAULT_SAMPLE_RATE = 48_000;
const HEADER_BYTES = 44;
const LARGEST_FIELD = 2 ** 32 - 1;

export function readWav(source: ByteSource, warn: Warn): Samples {
  const { channels, rows, sampleRate, bits, read } = openSound(source, warn);
  return {
    format: 'WAV',
    columns: channels,
    sampleRate,
    isFullScaleOne: bits === undefined,
    blocks: blocksOf(rows, channels, read),
  };
}

/** Writes PCM in the narrowest container that holds the values, which keep their size. */
export function wavWriter(
  sink: ByteSink,
  layout: SampleLayout,
  container: 'RIFF' | 'RIFX' = 'RIFF',
): SampleWriter {
  const { columns = 1 } = layout;
  if (layout.isReal) throw hasFractions('WAV');
  const width = signedWidthOf(layout);
  if (width > 32) throw tooWide('WAV', layout.width, layout.signed ? 32 : 31);
  const sampleRate = Math.round(layout.sampleRate ?? DEFAULT_SAMPLE_RATE);
  if (sampleRate > LARGEST_FIELD) {
    throw new InputError(
      `The sample rate is ${sampleRate} Hz, but a WAV file holds at most ${LARGEST_FIELD}. Write .sigmf-data or .npy.`,
      'output',
    );
  }
  const littleEndian = container === 'RIFF';
  const bytes = Math.ceil(width / 8);
  const encoding = pcmEncoding(bytes, littleEndian);
  let dataBytes = 0;
  const header = (): Uint8Array => {
    const encoded = new TextEncoder().encode(`${container}....WAVEfmt `.padEnd(36) + 'data....');
    const view = viewOf(encoded);
    view.setUint32(4, HEADER_BYTES - 8 + dataBytes + (dataBytes % 2), littleEndian);
    view.setUint32(16, 16, littleEndian);
    view.setUint16(20, PCM, littleEndian);
    view.setUint16(22, columns, littleEndian);
    view.setUint32(24, sampleRate, littleEndian);
    view.setUint32(28, sampleRate * columns * bytes, littleEndian);
    view.setUint16(32, columns * bytes, littleEndian);
    view.setUint16(34, 8 * bytes, littleEndian);
    view.setUint32(40, dataBytes, littleEndian);
    return encoded;
  };
  sink.append(header());
  return {
    write(values) {
      dataBytes += values.length * bytes;
      if (dataBytes > LARGEST_FIELD - HEADER_BYTES) {
        throw new InputError(
          'The results pass the 4 GB that a WAV file holds. Write .npy instead.',
        );
      }
      sink.append(encodeNumbers(values, encoding));
    },
    finish() {
      if (dataBytes % 2 === 1) sink.append(new Uint8Array(1));
      sink.rewriteStart(header());
    },
  };
}
