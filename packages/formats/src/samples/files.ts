import { InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { isBinary, isClearlyText } from '../binary/content.js';
import { hasMatHeader, isMat, matVariables } from '../binary/mat.js';
import { isNpy } from '../binary/npy.js';
import { isNpz, npzVariables } from '../binary/npz.js';
import { isWav } from '../binary/wav.js';
import { extensionOf, naming } from '../source.js';
import type { ByteSource } from '../source.js';
import { variableSamples } from './arrays.js';
import { npyWriter, readNpy } from './npy.js';
import { isPgm, pgmWriter, readPgm } from './pgm.js';
import { isPng, pngWriter, readPng } from './png.js';
import { RAW_NAMES, rawFormat, rawWriter, readRaw } from './raw.js';
import { isSigmf, readSigmf, sigmfWriter } from './sigmf.js';
import { jsonWriter, textWriter } from './text-writers.js';
import { readJsonSamples, readTextSamples } from './text.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';
import { readWav, wavWriter } from './wav.js';
import { wordWriter } from './word-writer.js';

const TEXT_FORMATS = ['txt', 'csv', 'tsv', 'dat', 'hex', 'mem', 'binary'];
/** Files of these formats say so at their start. */
const MARKED_FORMATS = ['wav', 'rifx', 'npy', 'npz', 'png', 'pgm'];
const READ_FORMATS = [
  ...TEXT_FORMATS,
  'json',
  ...MARKED_FORMATS,
  'mat',
  'sigmf-meta',
  'sigmf-data',
];
/** Extensions that may stand for text, or for raw samples in any encoding. */
const VAGUE_EXTENSIONS = ['', 'raw', 'pcm', 'iq', 'bin', 'dat', 'data'];
const OTHER_PICTURES = ['jpg', 'jpeg', 'jp2', 'bmp', 'gif', 'tif', 'tiff', 'webp', 'ppm', 'pbm'];

type WriterMaker = (sink: ByteSink, layout: SampleLayout) => SampleWriter;

const WRITERS = new Map<string, WriterMaker>([
  ['txt', (sink, layout) => textWriter(sink, layout, ' ')],
  ['csv', (sink, layout) => textWriter(sink, layout, ',')],
  ['tsv', (sink, layout) => textWriter(sink, layout, '\t')],
  ['hex', (sink, layout) => wordWriter(sink, layout, 16)],
  ['mem', (sink, layout) => wordWriter(sink, layout, 16)],
  ['binary', (sink, layout) => wordWriter(sink, layout, 2)],
  ['json', jsonWriter],
  ['npy', npyWriter],
  ['wav', wavWriter],
  ['rifx', (sink, layout) => wavWriter(sink, layout, 'RIFX')],
  ['pgm', pgmWriter],
  ['png', pngWriter],
]);

/** The format of a sample file: the one that is given, or else the extension of its name. */
export function sampleFormatOf(name: string, given?: string): string {
  if (given === undefined) return extensionOf(name);
  const format = given.toLowerCase().replace(/^\./, '');
  return format === 'text' ? 'txt' : format;
}

/** Whether a format has a place for each channel, and so cannot list them in turn. */
export function storesChannels(format: string): boolean {
  return ['wav', 'rifx'].includes(format) || isSigmf(format) || !!rawFormat(format)?.isComplex;
}

/** A file with a mark that raw samples would not have by chance, whatever its name is. */
function openMarked(source: ByteSource, options: SampleOptions, warn: Warn): Samples | undefined {
  if (isWav(source)) return readWav(source, warn);
  if (isNpy(source)) return readNpy(source, options, warn);
  if (isPng(source)) return readPng(source, warn);
  if (isNpz(source)) return variableSamples(npzVariables(source, warn), 'NumPy', options, warn);
  if (hasMatHeader(source)) return variableSamples(matVariables(source), 'MATLAB', options, warn);
  return undefined;
}

function openBinary(
  source: ByteSource,
  format: string,
  options: SampleOptions,
  warn: Warn,
): Samples | undefined {
  if (isSigmf(format)) return readSigmf(source, format, options, warn);
  const raw = rawFormat(format);
  const marked = openMarked(source, options, warn);
  if (marked && raw) warn(`The file has a header, and was read as that says, not as ${format}.`);
  if (marked) return marked;
  if (raw) {
    if (options.format !== undefined || !isClearlyText(source))
      return readRaw([source], raw, options, warn);
    warn(
      `The file was read as text, which it looks like. If it is raw, use --input-format ${format}.`,
    );
  }
  if (isMat(source, format)) return variableSamples(matVariables(source), 'MATLAB', options, warn);
  return isPgm(source) ? readPgm(source) : undefined;
}

function requireText(source: ByteSource, format: string): void {
  if (OTHER_PICTURES.includes(format)) {
    throw new InputError(`Pictures can be PGM or PNG, but this is a .${format} file. Convert it.`);
  }
  if (MARKED_FORMATS.includes(format)) {
    throw new InputError(`The file does not start as a .${format} file does. Save it again.`);
  }
  if (VAGUE_EXTENSIONS.includes(format) && isBinary(source)) {
    throw new InputError(
      `The file is binary data, and its name does not say how it is encoded. Give --input-format ${RAW_NAMES}.`,
      'inputFormat',
    );
  }
}

function open(source: ByteSource, options: SampleOptions, warn: Warn): Samples {
  const format = sampleFormatOf(source.name, options.format);
  const samples = openBinary(source, format, options, warn);
  if (!samples) {
    requireText(source, format);
    return format === 'json'
      ? readJsonSamples(source, options, warn)
      : readTextSamples(source, format, options, warn);
  }
  if (options.variable === undefined || samples.format === 'MATLAB' || isNpz(source))
    return samples;
  throw new InputError(
    '--input-variable is given, but nothing in this file has a name. Leave it out, or use --column.',
    'inputVariable',
  );
}

function requireReadable(given: string): string {
  const format = sampleFormatOf('', given);
  if (READ_FORMATS.includes(format) || isSigmf(format) || rawFormat(format)) return format;
  throw new InputError(
    `--input-format is ${quoted(given)}, which names no format. Use ${READ_FORMATS.join(', ')}; ${RAW_NAMES}.`,
    'inputFormat',
  );
}

/** Opens a sample file of any format. Faults further into the file show as its blocks are read. */
export function readSamples(source: ByteSource, options: SampleOptions, warn: Warn): Samples {
  function* named<Block>(blocks: Iterable<Block>): Generator<Block> {
    try {
      yield* blocks;
    } catch (error) {
      throw naming(source, error);
    }
  }
  const format = options.format === undefined ? undefined : requireReadable(options.format);
  try {
    const samples = open(source, { ...options, format }, (message) =>
      warn(`${source.name}: ${message}`),
    );
    return { ...samples, blocks: named(samples.blocks) };
  } catch (error) {
    throw naming(source, error);
  }
}

/** A writer for the layout's format, or else the name's extension. A name without one gets text. */
export function sampleWriter(name: string, sink: ByteSink, layout: SampleLayout): SampleWriter {
  const format = sampleFormatOf(name, layout.format);
  if (isSigmf(format)) return sigmfWriter(name, sink, layout);
  const raw = rawFormat(format);
  if (raw) return rawWriter(sink, raw, layout);
  const makeWriter = WRITERS.get(['', 'dat', 'out'].includes(format) ? 'txt' : format);
  if (makeWriter) return makeWriter(sink, layout);

  const all = `${[...WRITERS.keys(), 'sigmf-data'].join(', ')}; ${RAW_NAMES}`;
  throw new InputError(
    layout.format === undefined
      ? `--output ends in ${quoted(`.${format}`)}, which names no format that can be written. End it in one of these, or give one as --output-format: ${all}.`
      : `--output-format is ${quoted(layout.format)}, which names no format that can be written. Use ${all}.`,
    'output',
  );
}
