import { bit, bits, concat, not, shiftRight, signed, times, wrap } from '@tapwright/core';
import type { Format, Signal } from '@tapwright/core';
import { timedTerm } from './sums/terms.js';
import type { TimedTerm } from './sums/terms.js';

/** The widths of chunks of `size` bits that make up a word. The last may be narrower. */
export function chunkWidths(width: number, size: number): number[] {
  return times(Math.ceil(width / size), (chunk) => Math.min(size, width - chunk * size));
}

/** Terms that sum to a word, the lowest first. Only the last has its sign. */
export function splitWord(word: Signal, widths: readonly number[], stage = 0): TimedTerm[] {
  let end = 0;
  return widths.map((width, index) => {
    const shift = end;
    end += width;
    const isSigned = word.signed && index === widths.length - 1;
    const signal = isSigned
      ? wrap(shiftRight(word, shift), signed(width))
      : bits(word, shift, width);
    return timedTerm(signal, { shift, stage });
  });
}

/** The low `width` bits of a word plus `2^(width - 1)`, which takes one inverter. */
export function offsetBinary(word: Signal, width = word.width): Signal {
  const top = not(bit(word, width - 1));
  return width > 1 ? concat([bits(word, 0, width - 1), top]) : top;
}

/** One bit, `width` times over. */
export function repeated(flag: Signal, width: number): Signal {
  return bits(wrap(flag, signed(1)), 0, width);
}

/** Words side by side in one word of a memory, the first lowest. */
export function packWords(words: readonly Signal[], { width }: Format): Signal {
  return concat(words.map((word) => bits(word, 0, width)));
}

/** One of them again. */
export function packedWord(packed: Signal, place: number, format: Format): Signal {
  return wrap(bits(packed, place * format.width, format.width), format);
}
