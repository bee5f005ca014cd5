import { and, at, constant, equal, select, shiftLeft, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { multiplexer } from '../control/multiplexer.js';
import { queue, QUEUE_CLOCKS } from './queue.js';

/** From the clock on which a merge moves to its word. */
export const MERGE_CLOCKS = 2;
/** From a push to that word, if it need not wait. */
export const PASSAGE_CLOCKS = QUEUE_CLOCKS + MERGE_CLOCKS;

export interface MergeInput {
  readonly name: string;
  readonly valid: Signal;
  readonly value: Signal;
  /** Its words are shifted up by this as they leave, which saves storing the zeros. */
  readonly shift?: number;
  /** The most of its words that can be waiting. */
  readonly most: number;
}

/** Puts streams into one order, through a queue for each. `order` is given a scope that moves with every word. */
export function merge<Order extends { readonly turn: Signal }>(
  scope: Scope,
  inputs: readonly MergeInput[],
  order: (scope: Scope) => Order,
): Order & { readonly moves: Signal; readonly value: Signal } {
  const moves = scope.declareWire('moves', unsigned(1));
  const next = order(scope.when('next_word', moves));
  const queues = inputs.map(({ name, valid, value, most }, index) =>
    queue(scope, name, most, {
      push: valid,
      value,
      pop: and(moves, equal(next.turn, constant(index))),
    }),
  );
  moves.drive(
    select(
      next.turn,
      queues.map(({ hasWord }) => hasWord),
    ),
  );
  const popped = multiplexer(
    scope,
    'popped',
    scope.register('last_turn', next.turn),
    queues.map((each, index) => shiftLeft(each.popped, at(inputs, index).shift ?? 0)),
  );
  return { ...next, moves, value: scope.register('word', popped) };
}
