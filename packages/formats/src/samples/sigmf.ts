import { at, InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { z } from 'zod';
import { extensionOf, naming, partOf, requireSize } from '../source.js';
import type { ByteSource } from '../source.js';
import { textOf } from '../text/decode.js';
import { tooWide, widestIn } from './containers.js';
import { rawFormat, rawWriter, readRaw, scaleBitsOf } from './raw.js';
import type { RawFormat } from './raw.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';

const [META, DATA] = ['sigmf-meta', 'sigmf-data'];
const VERSION = '1.2.0';
const MOST_META_BYTES = 64 * 2 ** 20;
const MOST_CHANNELS = 1000;
const DATATYPE = /^[cr]([iu]8|([iu](16|32)|f(32|64)))(_[lb]e)?$/;
const WRITTEN_TYPES = ['i8', 'i16_le', 'i32_le', 'f64_le'];
const AS_RAW = 'name the file of samples, with its encoding as --input-format, such as cs16';

const count = z.int().min(0);
/** The fields that bear on the samples. */
const metadataSchema = z.object({
  global: z.object({
    'core:datatype': z.string(),
    'core:sample_rate': z.number().positive().optional(),
    'core:num_channels': count.min(1).max(MOST_CHANNELS).default(1),
    'core:offset': z.number().default(0),
    'core:trailing_bytes': count.default(0),
    'core:dataset': z.string().optional(),
    'core:metadata_only': z.boolean().optional(),
    // Drafts of the specification had an object here, whose extensions were all optional.
    'core:extensions': z
      .array(z.object({ name: z.string(), optional: z.boolean().optional() }))
      .or(z.record(z.string(), z.string()).transform(() => []))
      .default([]),
  }),
  captures: z
    .array(
      z.object({
        'core:sample_start': z.number().min(0).default(0),
        'core:header_bytes': count.default(0),
      }),
    )
    .default([]),
});
type Metadata = z.output<typeof metadataSchema>;

export function isSigmf(format: string): boolean {
  return [META, DATA, 'sigmf'].includes(format);
}

function fileNameOf(path: string): string {
  return at(path.split(/[/\\]/), -1);
}

function partnerOf(path: string, extension: string): string {
  return `${fileNameOf(path).replace(/\.[^.]*$/, '')}.${extension}`;
}

function openBeside(source: ByteSource, fileName: string): ByteSource {
  if (source.beside) return source.beside(fileName);
  throw new InputError(
    `A SigMF recording is two files, but only one is at hand. Give it by its path, or ${AS_RAW}.`,
  );
}

function metadataIn(source: ByteSource): Metadata {
  requireSize(source, MOST_META_BYTES, 'Remove its annotations.');
  let json: unknown;
  try {
    json = JSON.parse(textOf(source));
  } catch {
    throw new InputError('The SigMF metadata is not valid JSON. Correct it there.');
  }
  const { data, error } = metadataSchema.safeParse(json);
  if (data) return data;
  const { path, message } = at(error.issues, 0);
  const where = path.length > 0 ? ` at ${path.join('.')}` : '';
  throw new InputError(`The SigMF metadata is wrong${where}. ${message}. Correct it there.`);
}

function metadataBeside(data: ByteSource): Metadata {
  const source = openBeside(data, partnerOf(data.name, META));
  try {
    return metadataIn(source);
  } catch (error) {
    throw naming(source, error);
  }
}

function formatIn({ global }: Metadata, warn: Warn): RawFormat {
  const needed = global['core:extensions'].find(({ optional }) => optional === false);
  if (needed) {
    throw new InputError(
      `The recording needs the SigMF extension ${quoted(needed.name)}, which cannot be read. ` +
        `If that leaves the samples as they are, mark it as optional, or ${AS_RAW}.`,
    );
  }
  const type = global['core:datatype'];
  const format = DATATYPE.test(type) ? rawFormat(type) : undefined;
  if (!format) {
    throw new InputError(
      `core:datatype is ${quoted(type)}, which SigMF does not define. Correct it to one such as ci16_le or rf32_le.`,
    );
  }
  if (format.encoding.bytes > 1 && !type.includes('_'))
    warn(`core:datatype is ${quoted(type)}, without a byte order, and was read as ${type}_le.`);
  return format;
}

function datasetOf(named: ByteSource, isMeta: boolean, { global }: Metadata): ByteSource {
  const dataset = global['core:dataset'];
  if (dataset === undefined) {
    if (!isMeta) return named;
    if (!global['core:metadata_only']) return openBeside(named, partnerOf(named.name, DATA));
    throw new InputError('core:metadata_only says that there are no samples. Give a recording.');
  }
  if (/^\.*$|[/\\:\0]/.test(dataset)) {
    throw new InputError(
      `core:dataset is ${quoted(dataset)}, but must be the plain name of a file in the same folder. Move the file there.`,
    );
  }
  if (isMeta) return openBeside(named, dataset);
  if (dataset === fileNameOf(named.name)) return named;
  throw new InputError(
    `Its metadata describes another file: core:dataset is ${quoted(dataset)}. Name the .${META} file, or remove that field.`,
  );
}

/** The dataset without the headers of its captures and without its trailing bytes. */
function sampleRuns(data: ByteSource, metadata: Metadata, rowBytes: number): ByteSource[] {
  const { global, captures } = metadata;
  const runs: ByteSource[] = [];
  let [offset, row] = [0, 0];
  const takeUpTo = (end: number): void => {
    if (end < offset || end > data.size) {
      throw new InputError(
        `The dataset has ${data.size} bytes, which core:sample_start, core:header_bytes and core:trailing_bytes do not fit. Correct them.`,
      );
    }
    runs.push(partOf(data, offset, end - offset));
    offset = end;
  };
  for (const { 'core:sample_start': start, 'core:header_bytes': header } of captures) {
    if (header === 0) continue;
    if (start > 0 && global['core:offset'] !== 0) {
      throw new InputError(
        'With core:offset, the place of core:header_bytes is open to doubt. Remove core:offset, and count core:sample_start from 0.',
      );
    }
    takeUpTo(offset + (start - row) * rowBytes);
    [offset, row] = [offset + header, start];
  }
  takeUpTo(data.size - global['core:trailing_bytes']);
  return runs;
}

/** A recording, by either of its two files. */
export function readSigmf(
  source: ByteSource,
  format: string,
  { lane }: SampleOptions,
  warn: Warn,
): Samples {
  const role = format === 'sigmf' ? extensionOf(source.name) : format;
  if (role !== META && role !== DATA) {
    throw new InputError(
      `A SigMF archive cannot be read. Unpack it with tar -xf, and name its .${META} file.`,
    );
  }
  const metadata = role === META ? metadataIn(source) : metadataBeside(source);
  const raw = formatIn(metadata, warn);
  const { global, captures } = metadata;
  const channels = global['core:num_channels'];
  const rowBytes = channels * (raw.isComplex ? 2 : 1) * raw.encoding.bytes;
  const runs = sampleRuns(datasetOf(source, role === META, metadata), metadata, rowBytes);
  if (captures.length > 1) warn(`The ${captures.length} captures were joined end to end.`);
  return {
    ...readRaw(runs, raw, { lane, channels }, warn),
    sampleRate: global['core:sample_rate'],
  };
}

/** The narrowest datatype that holds the results. */
function writtenFormat(layout: SampleLayout): RawFormat {
  const { width, isReal, isComplex, columns = 1 } = layout;
  const domain = isComplex && columns % 2 === 0 ? 'c' : 'r';
  const formats = WRITTEN_TYPES.flatMap((type) => rawFormat(domain + type) ?? []);
  const fitting = formats.find(
    ({ encoding }) => width <= widestIn(encoding, layout) && (!isReal || encoding.kind === 'float'),
  );
  if (fitting) return fitting;
  throw tooWide('SigMF', width, widestIn(at(formats, -1).encoding, layout));
}

/** Writes both files of a recording, whichever is named. */
export function sigmfWriter(name: string, sink: ByteSink, layout: SampleLayout): SampleWriter {
  const role = extensionOf(name);
  if ((role !== META && role !== DATA) || !sink.beside) {
    throw new InputError(
      `A SigMF recording is written as two files. Give --output a path that ends in .${DATA}, or write a raw format such as cs16.`,
      'output',
    );
  }
  const format = writtenFormat(layout);
  const partner = sink.beside(partnerOf(name, role === META ? DATA : META));
  const [meta, data] = role === META ? [sink, partner] : [partner, sink];
  const channels = (layout.columns ?? 1) / (format.isComplex ? 2 : 1);
  const scaleBits = scaleBitsOf(format, layout);
  const global = {
    'core:datatype': format.name,
    'core:version': VERSION,
    'core:sample_rate': layout.sampleRate || undefined,
    'core:num_channels': channels > 1 ? channels : undefined,
    'core:recorder': 'Tapwright',
    'core:description': scaleBits > 0 ? `Results divided by 2^${scaleBits}.` : undefined,
  };
  const metadata = { global, captures: [{ 'core:sample_start': 0 }], annotations: [] };
  meta.append(`${JSON.stringify(metadata, undefined, 2)}\n`);
  return rawWriter(data, format, layout);
}
