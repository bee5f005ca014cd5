import { times } from '@tapwright/core';
import type { Format } from '@tapwright/core';
import { LIMB_BITS, LIMB_BYTES, limbCount } from './layout.js';
import type { Slot } from './layout.js';
import { I32, I64, i64, load, store } from './wasm.js';
import type { Code } from './wasm.js';

/** One limb of a value. Those below it are zero, and those above it are its sign. */
export function limb(slot: Slot, index: number): Code {
  const top = limbCount(slot) - 1;
  if (index < 0) return i64(0);
  if (slot.value !== undefined) return i64(slot.value >> BigInt(index * LIMB_BITS));
  if (index <= top) return slot.code ?? load(slot.address + index * LIMB_BYTES);
  return slot.signed ? [limb(slot, top), i64(LIMB_BITS - 1), I64.shrSigned] : i64(0);
}

/** The 64 bits of a value that start at any bit, which may lie below or above it. */
export function window(slot: Slot, offset: number): Code {
  const index = Math.floor(offset / LIMB_BITS);
  const shift = offset - index * LIMB_BITS;
  if (shift === 0) return limb(slot, index);
  if (index >= limbCount(slot) - 1) {
    return [limb(slot, index), i64(shift), slot.signed ? I64.shrSigned : I64.shrUnsigned];
  }
  const upper = [limb(slot, index + 1), i64(LIMB_BITS - shift), I64.shl];
  return index < 0 ? upper : [limb(slot, index), i64(shift), I64.shrUnsigned, upper, I64.or];
}

/** A one-bit value as a 32-bit condition. */
export function condition(slot: Slot): Code {
  return [limb(slot, 0), I32.wrap];
}

/** Wraps a top limb to its format. */
export function extended(code: Code, { width, signed }: Format): Code {
  const used = width % LIMB_BITS;
  if (used === 0) return code;
  if (!signed) return [code, i64((1n << BigInt(used)) - 1n), I64.and];
  const spare = i64(LIMB_BITS - used);
  return [code, spare, I64.shl, spare, I64.shrSigned];
}

/** The code for each limb of a value. */
export type Limbs = (index: number) => Code;

/** Writes a value limb by limb, wrapping it to the slot's format. */
export function assign(slot: Slot, limbAt: Limbs): Code {
  const count = limbCount(slot);
  return times(count, (index) =>
    store(
      slot.address + index * LIMB_BYTES,
      index === count - 1 ? extended(limbAt(index), slot) : limbAt(index),
    ),
  );
}

/** Copies a value into another format. `index` moves the destination by that many bytes. */
export function copy(destination: Slot, source: Slot, index?: Code): Code {
  const count = limbCount(destination);
  const fits = source.signed === destination.signed && source.width <= destination.width;
  return times(count, (position) => {
    const value = limb(source, position);
    return store(
      destination.address + position * LIMB_BYTES,
      fits || position < count - 1 ? value : extended(value, destination),
      index,
    );
  });
}

/** Joins operands with a binary instruction. */
export function fold(operands: readonly Code[], instruction: number): Code {
  return operands.map((operand, index) => (index === 0 ? operand : [operand, instruction]));
}
