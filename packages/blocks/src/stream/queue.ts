import { equal, not } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';

/** From a push to the first clock on which that word can be popped. */
export const QUEUE_CLOCKS = 1;
/** Up to here a depth is a power of two, whose pointers wrap for free. Beyond, whole block RAMs count more. */
const BLOCK_WORDS = 1024;

export interface Queue {
  readonly hasWord: Signal;
  /** The word that was popped on the clock before. */
  readonly popped: Signal;
  readonly depth: number;
}

export interface QueuePorts {
  readonly push: Signal;
  readonly value: Signal;
  readonly pop: Signal;
}

/** A first-in first-out queue. It has no flag for being full: its builder must know the `most` words in it. */
export function queue(
  outer: Scope,
  name: string,
  most: number,
  { push, value, pop }: QueuePorts,
): Queue {
  const scope = outer.prefixed(name);
  // Equal pointers mean empty, so one word stays free.
  const depth =
    most < BLOCK_WORDS
      ? 2 ** Math.ceil(Math.log2(most + 1))
      : Math.ceil((most + 1) / BLOCK_WORDS) * BLOCK_WORDS;
  const tail = counter(scope.when('push', push), 'tail', depth).index;
  const head = counter(scope.when('pop', pop), 'head', depth).index;
  const words = scope.ram('queue', depth, value.range);
  words.write(tail, value, push);
  return {
    hasWord: scope.wire('has_word', not(equal(head, tail))),
    popped: scope.register('popped', words.read(head)),
    depth,
  };
}
