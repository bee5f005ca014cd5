import { and, not, or, PORTS, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Stage } from './ports.js';
import type { Datapath } from './stream-core.js';

export interface WholeFrames<Position> extends Required<Pick<Datapath, 'ready' | 'events'>> {
  /** High on a clock that takes a word. */
  readonly taken: Signal;
  /** High on a clock that takes or fills a word, and for the last word of a frame. */
  readonly moves: Signal;
  readonly ends: Signal;
  /** Of the word that moves next. */
  readonly position: Position;
}

/**
 * Takes words unless `blocked`. When `tlast` cuts a frame short, the input waits and the frame moves on
 * to its end. `follow` counts the words of a frame, in a scope that is enabled whenever one moves.
 */
export function wholeFrames<Position extends { readonly isLast: Signal }>(
  scope: Scope,
  input: Stage,
  blocked: Signal,
  follow: (moving: Scope) => Position,
): WholeFrames<Position> {
  const filling = scope.declareRegister('filling', unsigned(1), { reset: 0n });
  const ready = scope.wire('can_take', not(or(filling, blocked)));
  const taken = scope.wire('taken', and(input.valid, ready));
  const moves = scope.wire('moves', or(taken, and(filling, not(blocked))));
  const position = follow(scope.when('next_word', moves));
  const last = input.last ?? position.isLast;
  const isCutShort = scope.wire('is_cut_short', and(taken, last, not(position.isLast)));
  const ends = scope.wire('frame_ends', and(moves, position.isLast));
  filling.drive(or(isCutShort, and(filling, not(ends))));
  return {
    ready,
    taken,
    moves,
    ends,
    position,
    events: {
      [PORTS.unexpectedLast]: isCutShort,
      [PORTS.missingLast]: and(taken, position.isLast, not(last)),
    },
  };
}
