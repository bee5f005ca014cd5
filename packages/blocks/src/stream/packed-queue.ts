import type { Scope, Signal } from '@tapwright/core';
import { packed } from './packing.js';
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
  const packing = packed(words);
  const { hasWord, popped } = queue(scope, name, most, { push, pop, value: packing.word ?? push });
  return { hasWords: hasWord, popped: packing.unpack(popped) };
}
