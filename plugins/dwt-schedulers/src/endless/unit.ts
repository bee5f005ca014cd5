import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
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

/** Carries a token through the unit, from stage 0. */
export function tokenChain(outer: Scope, token: Token): Carried<Token> {
  const scope = outer.section('Tokens', {
    role: 'control',
    note: 'Each operation carries its level along, which gives every address and enable.',
  });
  const start = new PipelineStage(scope);
  const valid = start.flag('runs', token.valid);
  const fields = start.bundle({ level: token.level, isFirst: token.isFirst });
  return (stage) => ({ valid: valid(stage), ...fields(stage) });
}
