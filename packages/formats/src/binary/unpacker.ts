import { InputError } from '@tapwright/core';
import { Inflate } from 'fflate';
import type { ByteSource } from '../source.js';

/** What the variables that are read from one file may unpack to, together. */
const MOST_UNPACKED_BYTES = 256 * 2 ** 20;
/** Deflate can shrink nothing by more. */
const BEST_RATIO = 1032;
/** Enough for the name and shape of a variable. */
const HEAD_BYTES = 512;
const LARGEST_STEP = 1 << 13;
/** No sound stream runs this long without giving anything. */
const LONGEST_SILENCE = 1 << 18;

function damaged(): InputError {
  return new InputError('The compressed data is damaged or cut short. Save the file again.');
}

/** Inflates in small steps, and stops as soon as it has `most` bytes. */
export function inflateUpTo(packed: ByteSource, most: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(most, packed.size * BEST_RATIO));
  const step = Math.min(most, LARGEST_STEP);
  let [filled, silence] = [0, 0];
  const inflater = new Inflate((piece) => {
    const kept = piece.subarray(0, bytes.length - filled);
    bytes.set(kept, filled);
    filled += kept.length;
    silence = piece.length > 0 ? 0 : silence + step;
  });
  for (let offset = 0; offset < packed.size && filled < most; offset += step) {
    const piece = packed.read(offset, step);
    try {
      inflater.push(piece, offset + step >= packed.size);
    } catch {
      throw damaged();
    }
    if (silence > LONGEST_SILENCE) throw damaged();
  }
  return bytes.subarray(0, filled);
}

/** Unpacks the deflated parts of one file, within the limit. */
export class Unpacker {
  readonly #advice: string;
  #room = MOST_UNPACKED_BYTES;

  /** `advice` is the way out for a file that is beyond the limit. */
  constructor(advice: string) {
    this.#advice = advice;
  }

  /** A part that claims to unpack to `size` bytes. Reading only its head unpacks no more than that. */
  open(packed: ByteSource, size: number, isIntact: (bytes: Uint8Array) => boolean): ByteSource {
    let head: Uint8Array | undefined;
    let whole: Uint8Array | undefined;
    const read = (offset: number, length: number): Uint8Array => {
      const isInHead = !whole && size > HEAD_BYTES && offset + length <= HEAD_BYTES;
      const bytes = isInHead
        ? (head ??= inflateUpTo(packed, HEAD_BYTES))
        : (whole ??= this.#unpack(packed, size, isIntact));
      return bytes.subarray(offset, offset + length);
    };
    return { name: packed.name, size, read };
  }

  #unpack(packed: ByteSource, size: number, isIntact: (bytes: Uint8Array) => boolean): Uint8Array {
    if (size > packed.size * BEST_RATIO) throw damaged();
    if (size > this.#room) {
      throw new InputError(
        `The file unpacks to over ${MOST_UNPACKED_BYTES / 2 ** 20} MB, which is the most. ${this.#advice}`,
      );
    }
    this.#room -= size;
    // One byte more shows whether the claim was too small.
    const bytes = inflateUpTo(packed, size + 1);
    if (bytes.length > size || !isIntact(bytes)) throw damaged();
    return bytes;
  }
}
