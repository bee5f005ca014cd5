/** How a number lies in a binary file. */
export interface Encoding {
  readonly kind: 'signed' | 'unsigned' | 'float';
  readonly bytes: number;
  readonly littleEndian: boolean;
  /** For offset binary, the word that stands for 0. */
  readonly zero?: number;
}

/** What the upper half of a 64-bit word counts in. */
export const HALF_WORD = 2 ** 32;

/** The encoding of sound and radio samples, where an unsigned word's middle is silence. */
export function offsetBinary(encoding: Encoding): Encoding {
  if (encoding.kind !== 'unsigned') return encoding;
  return { ...encoding, zero: 2 ** (8 * encoding.bytes - 1) };
}
