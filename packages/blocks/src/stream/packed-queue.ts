import { bits, concat, constantValue, narrow, wrap } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { queue } from './queue.js';

export interface PackedQueue {
  readonly hasWords: Signal;
  /** Those that were popped on the clock before. */
  readonly popped: readonly Signal[];
}

/** A queue of several words side by side. Constants take no room in it. */
export function packedQueue(
  scope: Scope,
  name: string,
  most: number,
  { push, words, pop }: { push: Signal; words: readonly Signal[]; pop: Signal },
): PackedQueue {
  const varies = (word: Signal): boolean => constantValue(word) === undefined;
  const stored = words.filter(varies).map((word) => bits(word, 0, word.width));
  const { hasWord, popped } = queue(scope, name, most, {
    push,
    pop,
    value: stored.length > 0 ? concat(stored) : push,
  });
  let end = 0;
  return {
    hasWords: hasWord,
    popped: words.map((word) => {
      if (!varies(word)) return word;
      end += word.width;
      return narrow(wrap(bits(popped, end - word.width, word.width), word), word.range);
    }),
  };
}
