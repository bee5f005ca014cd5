import { InputError, plural } from '@tapwright/core';
import type { Format, Warn } from '@tapwright/core';
import { encodeNumbers } from '../binary/encode-numbers.js';
import { offsetBinary } from '../binary/encoding.js';
import type { Encoding } from '../binary/encoding.js';
import { readNumbers } from '../binary/read-numbers.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { blocksOf } from './blocks.js';
import { hasFractions, signedWidthOf, tooWide, widestIn } from './containers.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';

/** Samples without a header. Complex ones are I and Q in turn. */
export interface RawFormat {
  readonly name: string;
  readonly encoding: Encoding;
  readonly isComplex: boolean;
}

export const RAW_NAMES =
  'cs8, cu8, cs16, cu16, cs32, cf32 or cf64 for raw I/Q; s8, u8, s16, u16, s24, s32, f32 or f64 ' +
  'for raw real samples, with be at the end if they are big-endian';

const KINDS = { s: 'signed', i: 'signed', u: 'unsigned', f: 'float' } as const;
const RAW_NAME = /^([cr]?)(?=[siu](?:8|16|24|32)|f(?:32|64))(.)(\d\d?)(?:_?([lb])e)?$/;

/** The format that an extension or a SigMF datatype names, if it is a raw one. */
export function rawFormat(name: string): RawFormat | undefined {
  // GNU Radio says cfile, and UHD says sc16 and fc32.
  const usual = name.replace(/^cfile/, 'cf32').replace(/^([sf])c/, 'c$1');
  const [, domain, kind, bits, order] = RAW_NAME.exec(usual) ?? [];
  const bytes = Number(bits) / 8;
  if (![1, 2, 3, 4, 8].includes(bytes)) return undefined;
  const encoding = { kind: KINDS[kind as keyof typeof KINDS], bytes, littleEndian: order !== 'b' };
  return { name, encoding, isComplex: domain === 'c' };
}

/** Unsigned words are offset binary, unless the core's own words are unsigned. */
function encodingFor({ encoding }: RawFormat, words: Format | undefined): Encoding {
  return words?.signed === false ? encoding : offsetBinary(encoding);
}

/** The samples in some runs of bytes, one run after the other. */
export function readRaw(
  runs: readonly ByteSource[],
  format: RawFormat,
  { lane, channels = 1 }: Pick<SampleOptions, 'lane'> & { readonly channels?: number },
  warn: Warn,
): Samples {
  const { isComplex } = format;
  const encoding = encodingFor(format, lane);
  const columns = isComplex ? 2 * channels : channels;
  const rowBytes = columns * encoding.bytes;
  const rowsIn = ({ size }: ByteSource): number => Math.floor(size / rowBytes);
  const over = runs.reduce((sum, { size }) => sum + (size % rowBytes), 0);
  if (over > 0) {
    warn(
      `The data ends in ${plural(over, 'byte')} of a sample that needs ${rowBytes}, left out. ` +
        `Check that it is ${format.name}.`,
    );
  }
  function* blocks(): Generator<Value[]> {
    for (const run of runs) {
      yield* blocksOf(rowsIn(run), columns, (first, count) =>
        readNumbers(run, first * columns, count * columns, encoding),
      );
    }
  }
  return {
    format: 'raw',
    columns,
    rows: runs.reduce((sum, run) => sum + rowsIn(run), 0),
    isComplex,
    isFullScaleOne: encoding.kind === 'float',
    blocks: blocks(),
  };
}

function requireFit({ name, encoding, isComplex }: RawFormat, layout: SampleLayout): void {
  const { width, columns, isReal } = layout;
  if (isComplex && (columns === undefined || columns % 2 === 1)) {
    const found = columns === undefined ? 'are frames' : `have ${plural(columns, 'column')}`;
    const real = `.${encoding.kind.charAt(0)}${8 * encoding.bytes}`;
    throw new InputError(
      `A .${name} file holds pairs of I and Q, but the results ${found}. Write ${real}, or give the core both I and Q.`,
      'output',
    );
  }
  if (isReal && encoding.kind !== 'float') throw hasFractions(`.${name}`);
  const most = widestIn(encoding, layout);
  if (width <= most) return;
  const wider = ['s16', 's32', 'f64']
    .flatMap((each) => rawFormat(isComplex ? `c${each}` : each) ?? [])
    .filter((other) => !isReal || other.encoding.kind === 'float')
    .find((other) => width <= widestIn(other.encoding, layout));
  throw tooWide(`.${name}`, width, most, wider && `.${wider.name}`);
}

/** Results are divided by 2 to this power, which makes full scale 1.0 in floats. */
export function scaleBitsOf({ encoding }: RawFormat, layout: SampleLayout): number {
  const isScaled = encoding.kind === 'float' && !layout.isReal && !layout.isUnscaled;
  return isScaled ? signedWidthOf(layout) - 1 : 0;
}

/** Integers keep their size. Nothing is ever rounded: results that would be are refused. */
export function rawWriter(sink: ByteSink, format: RawFormat, layout: SampleLayout): SampleWriter {
  requireFit(format, layout);
  const encoding = encodingFor(format, layout);
  const scaleBits = scaleBitsOf(format, layout);
  if (scaleBits > 0)
    layout.warn?.(`The results are divided by 2^${scaleBits}, as full scale is 1.0 in floats.`);
  const scale = 2 ** -scaleBits;
  return {
    write: (values) => sink.append(encodeNumbers(values, encoding, scale)),
    finish: () => undefined,
  };
}
