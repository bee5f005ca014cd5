import { InputError } from '@tapwright/core';
import { viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { HALF_WORD } from './encoding.js';
import type { Encoding } from './encoding.js';

// Each kind has a plain loop of its own, as millions of values pass through here.

function integers(view: DataView, count: number, encoding: Encoding): number[] {
  const { kind, bytes, littleEndian, zero = 0 } = encoding;
  const values = new Array<number>(count);
  const isSigned = kind === 'signed';
  const spareBits = 32 - 8 * bytes;
  for (let index = 0; index < count; index++) {
    const word = wordAt(view, index * bytes, bytes, littleEndian);
    values[index] = isSigned ? (word << spareBits) >> spareBits : (word >>> 0) - zero;
  }
  return values;
}

function wordAt(view: DataView, offset: number, bytes: number, littleEndian: boolean): number {
  if (bytes === 2) return view.getUint16(offset, littleEndian);
  if (bytes === 4) return view.getInt32(offset, littleEndian);
  if (bytes === 1) return view.getUint8(offset);
  return littleEndian
    ? view.getUint16(offset, true) | (view.getUint8(offset + 2) << 16)
    : (view.getUint16(offset) << 8) | view.getUint8(offset + 2);
}

function longIntegers(view: DataView, count: number, { kind, littleEndian }: Encoding): Value[] {
  const values = new Array<Value>(count);
  const isSigned = kind === 'signed';
  const [lowPlace, highPlace] = littleEndian ? [0, 4] : [4, 0];
  for (let index = 0; index < count; index++) {
    const low = view.getInt32(8 * index + lowPlace, littleEndian);
    const high = view.getInt32(8 * index + highPlace, littleEndian);
    if (high === low >> 31 && (isSigned || high === 0)) {
      values[index] = low;
      continue;
    }
    const value = (isSigned ? high : high >>> 0) * HALF_WORD + (low >>> 0);
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) values[index] = value;
    else if (isSigned) values[index] = view.getBigInt64(8 * index, littleEndian);
    else values[index] = view.getBigUint64(8 * index, littleEndian);
  }
  return values;
}

function halfFloat(word: number): number {
  const [sign, exponent, fraction] = [word >> 15 ? -1 : 1, (word >> 10) & 31, word & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? 2 * fraction : 1024 + fraction) * 2 ** (exponent - 25);
}

function floats(view: DataView, count: number, encoding: Encoding, first: number): number[] {
  const { bytes, littleEndian } = encoding;
  const values = new Array<number>(count);
  for (let index = 0; index < count; index++) {
    let value: number;
    if (bytes === 4) value = view.getFloat32(4 * index, littleEndian);
    else if (bytes === 8) value = view.getFloat64(8 * index, littleEndian);
    else value = halfFloat(view.getUint16(2 * index, littleEndian));
    if (!Number.isFinite(value)) {
      throw new InputError(
        `Value ${first + index}, counted from 0, is ${value}. Replace it by a number.`,
      );
    }
    values[index] = value;
  }
  return values;
}

/** `count` of the numbers that fill a source, from number `first`. Infinities and NaN are refused. */
export function readNumbers(
  source: ByteSource,
  first: number,
  count: number,
  encoding: Encoding,
): Value[] {
  const { kind, bytes } = encoding;
  const view = viewOf(source.read(first * bytes, count * bytes));
  if (view.byteLength < count * bytes) {
    throw new InputError('The file ends before its last value. Save it again.');
  }
  if (kind === 'float') return floats(view, count, encoding, first);
  return bytes === 8 ? longIntegers(view, count, encoding) : integers(view, count, encoding);
}
