import { InputError, times } from '@tapwright/core';
import { viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import { fromInteger } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { BLOCK_VALUES } from './types.js';

/** How a number lies in a binary file. */
export interface Encoding {
  readonly kind: 'signed' | 'unsigned' | 'float';
  readonly bytes: number;
  readonly littleEndian: boolean;
}

function decode(view: DataView, offset: number, { kind, bytes, littleEndian }: Encoding): Value {
  if (kind === 'float') {
    return bytes === 4
      ? view.getFloat32(offset, littleEndian)
      : view.getFloat64(offset, littleEndian);
  }
  if (bytes === 8) {
    const word = view.getBigUint64(offset, littleEndian);
    return fromInteger(kind === 'signed' ? BigInt.asIntN(64, word) : word);
  }
  let word = 0;
  for (let index = 0; index < bytes; index++) {
    word = word * 256 + view.getUint8(offset + (littleEndian ? bytes - 1 - index : index));
  }
  const count = 2 ** (8 * bytes);
  return kind === 'signed' && word >= count / 2 ? word - count : word;
}

/** `count` numbers from an offset. Infinities and NaN are refused. */
export function readNumbers(
  source: ByteSource,
  offset: number,
  count: number,
  encoding: Encoding,
): Value[] {
  const view = viewOf(source.read(offset, count * encoding.bytes));
  return times(count, (index) => {
    const value = decode(view, index * encoding.bytes, encoding);
    if (typeof value === 'bigint' || Number.isFinite(value)) return value;
    throw new InputError(
      `The value at byte ${offset + index * encoding.bytes} is ${value}. Replace it by a number.`,
    );
  });
}

/** Cuts `rows` into runs of about a block's worth of values. */
export function* rowRuns(
  rows: number,
  columns: number,
): Generator<{ first: number; count: number }> {
  const step = Math.ceil(BLOCK_VALUES / columns);
  for (let first = 0; first < rows; first += step)
    yield { first, count: Math.min(step, rows - first) };
}

/** Integers in little-endian two's complement. */
export function encodeDoubles(values: readonly Value[]): Uint8Array {
  const encoded = new Uint8Array(8 * values.length);
  const view = viewOf(encoded);
  values.forEach((value, index) => view.setFloat64(8 * index, Number(value), true));
  return encoded;
}

export function encodeIntegers(values: readonly Value[], bytes: number): Uint8Array {
  const whole = new DataView(new ArrayBuffer(8));
  const encoded = new Uint8Array(values.length * bytes);
  values.forEach((value, index) => {
    whole.setBigInt64(0, BigInt(value), true);
    for (let byte = 0; byte < bytes; byte++) encoded[index * bytes + byte] = whole.getUint8(byte);
  });
  return encoded;
}

export function tooWide(format: string, width: number, most: number): InputError {
  return new InputError(
    `Results have ${width} bits, but a ${format} file holds at most ${most}. ` +
      `Use --drop ${width - most} or more with --out-width ${most}, or write .txt, .csv or .json.`,
    'output',
  );
}
