import {
  add,
  bandTag,
  bit,
  constant,
  mux,
  narrow,
  not,
  rangeOf,
  select,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { PipelineStage } from '../pipeline/stage.js';
import { merge, MERGE_CLOCKS } from '../stream/merge.js';
import type { MergeInput } from '../stream/merge.js';
import type { Stage } from '../stream/ports.js';

/**
 * The band whose turn it is: the details of level 1 are 0, and the low band is `levels`. After a detail
 * comes that of the next level if this pair completed one. It moves with each enabled clock.
 * With `startsOdd`, the first pair completes every level.
 */
export function completionOrder(scope: Scope, levels: number, startsOdd = false): Signal {
  const range = { min: 0n, max: BigInt(levels) };
  const turn = scope.declareRegister('turn', range, { reset: 0n });
  const goesDeeper = scope.declareWire('goes_deeper', { min: 0n, max: 1n });
  const format = unsigned(Math.max(1, levels - 1));
  const pairs = scope
    .when('pair_done', not(goesDeeper))
    .declareRegister('pairs', format, { reset: startsOdd ? rangeOf(format).max : 0n });
  pairs.drive(wrap(add(pairs, constant(1)), format));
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

/** The results of an endless transform: the details by level, and then the low band. */
export interface CompletedBands {
  readonly sources: readonly Pick<MergeInput, 'valid' | 'value'>[];
  /** The most sample periods from a word's push until all before it have left. */
  readonly longestWait: number;
  readonly startsOdd?: boolean;
}

/** Puts them into that order, through a queue for each. */
export function inCompletionOrder(
  scope: Scope,
  { sources, longestWait, startsOdd }: CompletedBands,
): Stage {
  const levels = sources.length - 1;
  const bands = sources.map((source, turn) => {
    const [level, band] = turn < levels ? [turn + 1, 1] : [levels, 0];
    return {
      ...source,
      name: band === 1 ? `detail${level}` : 'low',
      tag: constant(bandTag(level, band)),
      most: Math.ceil(longestWait / 2 ** level),
    };
  });
  const { moves, turn, value } = merge(scope, bands, (moving) => ({
    turn: completionOrder(moving, levels, startsOdd),
  }));
  const tag = scope.wire(
    'tag',
    select(
      turn,
      bands.map((each) => each.tag),
    ),
  );
  const merged = new PipelineStage(scope).bundle({ valid: moves, tag })(MERGE_CLOCKS);
  return { valid: merged.valid, lanes: [value], user: merged.tag };
}
