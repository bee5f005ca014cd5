import { bits, concat, constantValue, narrow, wrap } from '@tapwright/core';
import type { Signal } from '@tapwright/core';

/** Several words side by side, for one memory. Constants take no room. */
export interface Packed {
  /** Missing if all are constants. */
  readonly word?: Signal;
  unpack(stored: Signal): Signal[];
}

export function packed(words: readonly Signal[]): Packed {
  const varies = (word: Signal): boolean => constantValue(word) === undefined;
  const parts = words.filter(varies).map((word) => bits(word, 0, word.width));
  return {
    word: parts.length > 0 ? concat(parts) : undefined,
    unpack(stored) {
      let end = 0;
      return words.map((word) => {
        if (!varies(word)) return word;
        end += word.width;
        return narrow(wrap(bits(stored, end - word.width, word.width), word), word.range);
      });
    },
  };
}
