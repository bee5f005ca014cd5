import { InputError } from '@tapwright/core';
import { partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import type { Encoding } from './encoding.js';
import { readNumbers } from './read-numbers.js';

export const TAG_BYTES = 8;
export const [MATRIX, COMPRESSED] = [14, 15];

const NUMBER_TYPES: Readonly<Record<number, readonly [Encoding['kind'], number]>> = {
  1: ['signed', 1],
  2: ['unsigned', 1],
  3: ['signed', 2],
  4: ['unsigned', 2],
  5: ['signed', 4],
  6: ['unsigned', 4],
  7: ['float', 4],
  9: ['float', 8],
  12: ['signed', 8],
  13: ['unsigned', 8],
};
/** No list of dimensions, name or list of field names is longer. */
const LONGEST_LABEL = 1 << 20;

export function damaged(): InputError {
  return new InputError('The .mat file is damaged or cut short. Save it again.');
}

export interface Element {
  readonly type: number;
  readonly data: ByteSource;
}

/** Steps through the tagged elements that a MAT-file, and each array in it, is made of. */
export class Elements {
  readonly #source: ByteSource;
  readonly #littleEndian: boolean;
  #offset = 0;

  constructor(source: ByteSource, littleEndian: boolean) {
    this.#source = source;
    this.#littleEndian = littleEndian;
  }

  get isAtEnd(): boolean {
    return this.#offset >= this.#source.size;
  }

  /** The elements within one. */
  inside(data: ByteSource): Elements {
    return new Elements(data, this.#littleEndian);
  }

  next(): Element {
    const tag = viewOf(this.#source.read(this.#offset, TAG_BYTES));
    if (tag.byteLength < TAG_BYTES) throw damaged();
    const first = tag.getUint32(0, this.#littleEndian);
    // Up to four bytes of data may share the tag, whose first word then has the size too.
    const isSmall = first > 0xffff;
    const type = first & 0xffff;
    const size = isSmall ? first >>> 16 : tag.getUint32(4, this.#littleEndian);
    const start = this.#offset + (isSmall ? 4 : TAG_BYTES);
    if ((isSmall && size > 4) || start + size > this.#source.size) throw damaged();
    if (isSmall) this.#offset += TAG_BYTES;
    else this.#offset = start + (type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    return { type, data: partOf(this.#source, start, size) };
  }

  /** The next element as numbers, whose type may be narrower than their array's class. */
  numbers(): { count: number; read: (first: number, count: number) => Value[] } {
    const { type, data } = this.next();
    const [kind, bytes] = NUMBER_TYPES[type] ?? [];
    if (!kind || !bytes || data.size % bytes !== 0) throw damaged();
    const encoding = { kind, bytes, littleEndian: this.#littleEndian };
    return {
      count: data.size / bytes,
      read: (first, count) => readNumbers(data, first, count, encoding),
    };
  }

  /** The next element as a few sizes or flags. */
  sizes(): number[] {
    const { count, read } = this.numbers();
    if (count === 0 || count > LONGEST_LABEL) throw damaged();
    const sizes = read(0, count).map(Number);
    if (sizes.some((size) => size < 0 || !Number.isInteger(size))) throw damaged();
    return sizes;
  }

  /** The next element as the bytes of one or more names. */
  label(): Uint8Array {
    const { data } = this.next();
    if (data.size > LONGEST_LABEL) throw damaged();
    return data.read(0, data.size);
  }
}
