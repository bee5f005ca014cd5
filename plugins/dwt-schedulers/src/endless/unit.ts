import { delayChain } from '@tapwright/blocks/storage';
import type { Delayed } from '@tapwright/blocks/storage';
import type { Scope, Signal } from '@tapwright/core';

/** What travels through a shared unit beside the words of an operation. */
export interface Token {
  readonly valid: Signal;
  /** From 0. */
  readonly level: Signal;
  /** High for a level's first operation, whose history is zero. */
  readonly isFirst: Signal;
}

export interface Result extends Omit<Token, 'isFirst'> {
  readonly value: Signal;
  /** The clocks from the operation's start. */
  readonly delay: number;
}

/**
 * The arithmetic that all levels share, with their history. Forward, it takes the newer and the older
 * sample, and gives the low and the high result. An inverse goes the other way.
 */
export type Unit = (scope: Scope, token: Token, pair: Pair<Signal>) => Pair<Result>;

export type Pair<Item> = readonly [upper: Item, lower: Item];

/** The token as it was some clocks ago. */
export function tokenChain(outer: Scope, token: Token): (stage: number) => Token {
  const scope = outer.section('Tokens', {
    role: 'control',
    note: 'Each operation carries its level along, which gives every address and enable.',
  });
  const valid: Delayed = delayChain(scope, 'runs', token.valid, { reset: 0n });
  const level = delayChain(scope, 'level', token.level);
  const isFirst = delayChain(scope, 'is_first', token.isFirst);
  return (stage) => ({ valid: valid(stage), level: level(stage), isFirst: isFirst(stage) });
}
