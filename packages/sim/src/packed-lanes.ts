import type { LaneSlot } from '@tapwright/core';

export const WORD_BITS = 32;
const WORD_VALUES = 0x1_0000_0000;
/** The widest padded lane whose values are all exact as numbers. */
const WIDEST_NUMBER = 48;

/** Sets up to 32 bits, which are zero so far, at an offset from the word `start`. */
function setBits(
  packed: Int32Array,
  start: number,
  offset: number,
  width: number,
  value: number,
): void {
  const word = start + (offset >> 5);
  const shift = offset & 31;
  const bits = value & (-1 >>> (WORD_BITS - width));
  packed[word] = (packed[word] as number) | (bits << shift);
  if (shift + width > WORD_BITS)
    packed[word + 1] = (packed[word + 1] as number) | (bits >>> (WORD_BITS - shift));
}

function getBits(
  packed: Int32Array,
  start: number,
  offset: number,
  width: number,
  signed: boolean,
): number {
  const word = start + (offset >> 5);
  const shift = offset & 31;
  let bits = (packed[word] as number) >>> shift;
  if (shift + width > WORD_BITS) bits |= (packed[word + 1] as number) << (WORD_BITS - shift);
  const spare = WORD_BITS - width;
  return signed ? (bits << spare) >> spare : (bits << spare) >>> spare;
}

/** Puts every `lanes`-th value, from `lane` on, into its slot of beats of `stride` words. */
export function packLane(
  packed: Int32Array,
  stride: number,
  { offset, padded: { width } }: LaneSlot,
  values: readonly (number | bigint)[],
  lane: number,
  lanes: number,
): void {
  const [word, shift] = [offset >> 5, offset & 31];
  const mask = shift + width <= WORD_BITS ? (-1 >>> (WORD_BITS - width)) << shift : 0;
  for (let start = 0, index = lane; start < packed.length; start += stride, index += lanes) {
    const value = values[index] as number | bigint;
    // Most lanes lie within one word.
    if (typeof value === 'number' && mask !== 0) {
      packed[start + word] = (packed[start + word] as number) | ((value << shift) & mask);
      continue;
    }
    if (typeof value === 'number' && width <= WORD_BITS) {
      setBits(packed, start, offset, width, value);
      continue;
    }
    for (let bit = 0; bit < width; bit += WORD_BITS) {
      const piece = Number(BigInt.asIntN(WORD_BITS, BigInt(value) >> BigInt(bit)));
      setBits(packed, start, offset + bit, Math.min(WORD_BITS, width - bit), piece);
    }
  }
}

/** The reverse. A lane is read with its padding, so that a wrong extension shows. */
export function unpackLane(
  packed: Int32Array,
  stride: number,
  { offset, padded: { width, signed } }: LaneSlot,
  values: (number | bigint)[],
  lane: number,
  lanes: number,
): void {
  const top = (width - 1) & -WORD_BITS;
  for (let start = 0, index = lane; start < packed.length; start += stride, index += lanes) {
    const high = getBits(packed, start, offset + top, width - top, signed);
    if (top === 0) {
      values[index] = high;
    } else if (width <= WIDEST_NUMBER) {
      values[index] = high * WORD_VALUES + getBits(packed, start, offset, WORD_BITS, false);
    } else {
      let value = BigInt(high);
      for (let bit = top - WORD_BITS; bit >= 0; bit -= WORD_BITS) {
        value =
          (value << BigInt(WORD_BITS)) |
          BigInt(getBits(packed, start, offset + bit, WORD_BITS, false));
      }
      values[index] = value;
    }
  }
}
