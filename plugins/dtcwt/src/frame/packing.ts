import { bits, concat, wrap } from '@tapwright/core';
import type { Format, Signal } from '@tapwright/core';

/** Words side by side in one word of a memory, the first lowest. */
export function packWords(words: readonly Signal[], { width }: Format): Signal {
  return concat(words.map((word) => bits(word, 0, width)));
}

export function packedWord(packed: Signal, place: number, format: Format): Signal {
  return wrap(bits(packed, place * format.width, format.width), format);
}
