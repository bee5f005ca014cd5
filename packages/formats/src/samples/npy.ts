import { at, chunks, InputError, quoted, times } from '@tapwright/core';
import { latin1, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { encodeDoubles, encodeIntegers, readNumbers, rowRuns, tooWide } from './binary.js';
import type { Encoding } from './binary.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';

const MAGIC = '\x93NUMPY';
const KINDS = { i: 'signed', u: 'unsigned', f: 'float' } as const;
const LONGEST_HEADER = 10_000;
const WRITTEN_HEADER_BYTES = 128;

export function isNpy(source: ByteSource): boolean {
  return latin1(source, 0, MAGIC.length) === MAGIC;
}

function cutShort(): InputError {
  return new InputError('The .npy file is damaged or cut short. Save it again.');
}

function encodingOf(header: string): Encoding {
  const type = /'descr'\s*:\s*'([^']*)'/.exec(header)?.[1] ?? 'structured';
  const [, order, kind, bytes] = /^([<>|=])(?=[iu][1248]$|f[48]$)(.)(.)/.exec(type) ?? [];
  if (kind === undefined) {
    const what = /^.c/.test(type) ? 'complex' : `of type ${quoted(type)}`;
    throw new InputError(
      `The array is ${what}, but only integers, float32 and float64 can be read. ` +
        'Convert it with astype.',
    );
  }
  return {
    kind: KINDS[kind as keyof typeof KINDS],
    bytes: Number(bytes),
    littleEndian: order !== '>',
  };
}

/** A NumPy array of one or two dimensions, or perhaps three. A single row counts as one column. */
export function readNpy(
  source: ByteSource,
  { keepRows, mayBeVolume }: SampleOptions = {},
): Samples {
  if (source.size < 12) throw cutShort();
  const preamble = viewOf(source.read(0, 12));
  const isVersion1 = preamble.getUint8(6) === 1;
  const headerStart = isVersion1 ? 10 : 12;
  const headerLength = isVersion1 ? preamble.getUint16(8, true) : preamble.getUint32(8, true);
  const header = latin1(source, headerStart, Math.min(headerLength, LONGEST_HEADER));
  const shapeText = /'shape'\s*:\s*\(([^)]*)\)/.exec(header)?.[1];
  if (shapeText === undefined) throw cutShort();
  const encoding = encodingOf(header);

  const shape = (shapeText.match(/\d+/g) ?? []).map(Number).filter((size) => size !== 1);
  if (shape.length > (mayBeVolume ? 3 : 2) || shape.includes(0)) {
    throw new InputError(
      `The array has the shape (${shapeText}). Save ${mayBeVolume ? 'one volume' : 'a list or a table'} of numbers.`,
    );
  }
  const planes = shape.length === 3 ? shape.shift() : undefined;
  const [height = 1, columns = 1] = shape;
  const rows = height * (planes ?? 1);
  const start = headerStart + headerLength;
  if (source.size < start + rows * columns * encoding.bytes) throw cutShort();

  const read = (index: number, count: number): Value[] =>
    readNumbers(source, start + index * encoding.bytes, count, encoding);
  const isColumnMajor = /'fortran_order'\s*:\s*True/.test(header);
  function* blocks(): Generator<Value[]> {
    for (const { first, count } of rowRuns(rows, columns)) {
      if (isColumnMajor && planes) {
        const placeOf = (row: number): number => (row % height) * planes + Math.floor(row / height);
        yield times(count * columns, (index) =>
          at(read((index % columns) * rows + placeOf(first + Math.floor(index / columns)), 1), 0),
        );
      } else if (isColumnMajor) {
        const parts = times(columns, (column) => read(column * rows + first, count));
        yield times(count, (row) => parts.map((part) => at(part, row))).flat();
      } else {
        yield read(first * columns, count * columns);
      }
    }
  }
  function* singleRows(): Generator<Value[]> {
    for (const block of blocks()) yield* chunks(block, columns);
  }
  if (keepRows && columns > 1)
    return { format: 'NumPy', columns: 1, blocksAreRows: true, blocks: singleRows() };
  return { format: 'NumPy', columns, rows, planes, blocks: blocks() };
}

/** Writes 64-bit numbers, so that later arithmetic in NumPy has room. */
export function npyWriter(sink: ByteSink, layout: SampleLayout): SampleWriter {
  const { width, signed } = layout;
  let columns = layout.columns ?? 1;
  if (width > 64) throw tooWide('.npy', width, 64);
  const type = layout.isReal ? '<f8' : !signed && width === 64 ? '<u8' : '<i8';
  let count = 0;
  const header = (): Uint8Array => {
    const shape = columns === 1 ? `${count},` : `${count / columns}, ${columns}`;
    const length = WRITTEN_HEADER_BYTES - 10;
    const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`;
    const text = `${MAGIC}\x01\x00${String.fromCharCode(length)}\x00${fields.padEnd(length - 1)}\n`;
    return Uint8Array.from(text, (character) => character.charCodeAt(0));
  };
  sink.append(header());
  return {
    write(values) {
      if (layout.columns === undefined && count === 0) columns = values.length;
      if (layout.columns === undefined && values.length !== columns) {
        throw new InputError(
          'The frames differ in length, which a .npy file cannot hold. Write .csv or .json.',
          'output',
        );
      }
      count += values.length;
      sink.append(layout.isReal ? encodeDoubles(values) : encodeIntegers(values, 8));
    },
    finish: () => sink.rewriteStart(header()),
  };
}
