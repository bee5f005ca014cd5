import { InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { extensionOf, naming } from '../source.js';
import type { ByteSource } from '../source.js';
import { isNpy, npyWriter, readNpy } from './npy.js';
import { isPgm, pgmWriter, readPgm } from './pgm.js';
import { isPng, pngWriter, readPng } from './png.js';
import { jsonWriter, readJsonSamples, readTextSamples, textWriter } from './text.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';
import { isWav, readWav, wavWriter } from './wav.js';

const OTHER_PICTURES = ['jpg', 'jpeg', 'jp2', 'bmp', 'gif', 'tif', 'tiff', 'webp', 'ppm', 'pbm'];

function open(source: ByteSource, options: SampleOptions, warn: Warn): Samples {
  if (isWav(source)) return readWav(source, warn);
  if (isNpy(source)) return readNpy(source, options);
  if (isPng(source)) return readPng(source, warn);
  if (isPgm(source)) return readPgm(source);
  const extension = extensionOf(source.name);
  if (OTHER_PICTURES.includes(extension)) {
    throw new InputError(
      `Pictures can be PGM or PNG, but this is a .${extension} file. Convert it.`,
    );
  }
  if (['wav', 'npy', 'png', 'pgm'].includes(extension)) {
    throw new InputError(`The file does not start as a .${extension} file does. Save it again.`);
  }
  return extension === 'json'
    ? readJsonSamples(source, options)
    : readTextSamples(source, { ...options, warn });
}

/** Opens text, CSV, JSON, NumPy, WAV, PGM or PNG. Faults further into the file show as its blocks are read. */
export function readSamples(source: ByteSource, options: SampleOptions, warn: Warn): Samples {
  function* named<Block>(blocks: Iterable<Block>): Generator<Block> {
    try {
      yield* blocks;
    } catch (error) {
      throw naming(source, error);
    }
  }
  try {
    const samples = open(source, options, (message) => warn(`${source.name}: ${message}`));
    return { ...samples, blocks: named(samples.blocks) };
  } catch (error) {
    throw naming(source, error);
  }
}

/** A writer for the format that the name's extension says. A name without one gets text. */
export function sampleWriter(name: string, sink: ByteSink, layout: SampleLayout): SampleWriter {
  const extension = extensionOf(name);
  switch (extension) {
    case 'json':
      return jsonWriter(sink, layout);
    case 'npy':
      return npyWriter(sink, layout);
    case 'wav':
      return wavWriter(sink, layout);
    case 'pgm':
      return pgmWriter(sink, layout);
    case 'png':
      return pngWriter(sink, layout);
    case 'csv':
      return textWriter(sink, layout, ',');
    case 'tsv':
      return textWriter(sink, layout, '\t');
    case '':
    case 'txt':
    case 'dat':
    case 'out':
      return textWriter(sink, layout, ' ');
    default:
      throw new InputError(
        `--output ends in ${quoted(`.${extension}`)}, which names no format. ` +
          `Use .txt, .csv, .json, .npy${layout.isImage ? ', .pgm or .png' : ' or .wav'}.`,
        'output',
      );
  }
}
