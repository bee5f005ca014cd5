import { counter } from '@tapwright/blocks';
import { add, bit, constant, equal, mux, narrow, select, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/**
 * The band whose turn it is: the details of level 1 are 0, and the low band is `levels`. After a detail
 * comes that of the next level if this pair completed one. It moves with each enabled clock.
 */
export function completionOrder(scope: Scope, levels: number): Signal {
  const range = { min: 0n, max: BigInt(levels) };
  const turn = scope.declareRegister('turn', range, { reset: 0n });
  const goesDeeper = scope.declareWire('goes_deeper', { min: 0n, max: 1n });
  const pairs = counter(
    scope.when('pair_done', equal(goesDeeper, constant(0))),
    'pairs',
    2 ** (levels - 1),
  ).index;
  goesDeeper.drive(
    select(turn, [...times(levels - 1, (level) => bit(pairs, level)), constant(1), constant(0)]),
  );
  turn.drive(mux(goesDeeper, narrow(add(turn, constant(1)), range), constant(0)));
  return turn;
}

/** The index in that order of a level's detail, the level counted from 0. */
export function indexOfDetail(level: number, word: number, levels: number): number {
  const pairs = (word + 1) * 2 ** level - 1;
  const before = times(levels, (each) => Math.floor(pairs / 2 ** each));
  return before.reduce((all, each) => all + each, Math.floor(pairs / 2 ** (levels - 1))) + level;
}
