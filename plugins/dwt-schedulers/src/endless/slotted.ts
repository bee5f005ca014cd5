import { firstHigh } from '@tapwright/blocks/control';
import type { Stage } from '@tapwright/blocks/stream';
import {
  and,
  at,
  bit,
  bits,
  constant,
  equal,
  mux,
  not,
  or,
  select,
  shiftLeft,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FilterBankPlan } from '@tapwright/kernels/wavelets';
import { wordStore } from '../parts/word-store.js';
import type { WordStore } from '../parts/word-store.js';
import { pyramidStarts } from '../schedules/pyramid.js';
import type { Pyramid } from '../schedules/pyramid.js';
import { orderedBands } from './bands.js';
import type { Scheduled } from './design.js';
import { clockFrom, declarePair, declareToken, deeperIndex, trackPairs } from './pairs.js';
import type { Pair, Unit } from './unit.js';

/** Whose turn it is. The deepest level has all the turns that the others leave. */
function turns(
  scope: Scope,
  pyramid: Required<Pyramid>,
  starts: Signal,
): { level: Signal; isOpen: Signal } {
  const { levels, clocksPerSample } = pyramid;
  if (levels === 1) return { level: constant(0), isOpen: constant(1) };
  const skipped = Math.log2(clocksPerSample);
  const { running, clock } = clockFrom(scope, starts, skipped + levels - 1, 1);
  const isTurn = pyramidStarts(pyramid)
    .slice(0, -1)
    .map((start, level) =>
      equal(
        bits(clock, skipped, level + 1),
        constant((start / clocksPerSample) % 2 ** (level + 1)),
      ),
    );
  return {
    level: running.register('turn', firstHigh(isTurn), { reset: 0n }),
    isOpen: skipped > 0 ? bit(clock, 0) : constant(1),
  };
}

/**
 * The recursive pyramid on a pipelined unit. Each level has fixed turns, which pass whether or not
 * samples come, so that every result leaves by itself. After a gap, a pair may wait for its turn
 * while the next begins. That takes a third word for each level.
 */
export function slottedPyramid(
  outer: Scope,
  input: Stage,
  plan: FilterBankPlan,
  unit: Unit,
  { clocksPerSample, startsOdd }: { readonly clocksPerSample: 1 | 2; readonly startsOdd: boolean },
): Scheduled {
  const { depth: levels, words } = plan;
  const control = outer.section('Scheduler', { role: 'control' });
  const converter = outer.section('Format converter', {
    note: 'Collects the next pair of each level.',
  });
  const token = declareToken(control, levels);
  const pair = declarePair(converter, words);
  const results = unit(outer, token, pair);
  const [low] = results;
  const pyramid = { levels, latency: low.delay + 1, clocksPerSample, startsOdd, isInverse: false };

  const taken = control.declareWire('taken', unsigned(1));
  const ready =
    clocksPerSample === 1 ? constant(1) : not(control.register('rests', taken, { reset: 0n }));
  taken.drive(and(input.valid, ready));
  const states = trackPairs(control, token, { sample: taken, low }, startsOdd);
  const { level, isOpen } = turns(control, pyramid, at(states, 0).isWaiting);
  token.level.drive(level);
  token.valid.drive(
    and(
      isOpen,
      select(
        level,
        states.map(({ isWaiting }) => isWaiting),
      ),
    ),
  );

  const collect = (
    name: string,
    first: number,
    count: number,
    word: Signal,
    from: Signal,
    to: Signal,
  ): Pair<Signal> => {
    const own = states.slice(first, first + count);
    const [early, older, newer] = ['early', 'older', 'newer'].map((part) =>
      wordStore(converter, `${name}_${part}`, count, word.range),
    ) as [WordStore, WordStore, WordStore];
    const completes = control.named(`${name}_complete`, or(...own.map((state) => state.completes)));
    early.write(from, word, or(...own.map(({ opens }) => opens)));
    older.write(from, early.read(from), completes);
    newer.write(from, word, completes);
    return [newer.read(to), older.read(to)];
  };
  const samples = collect('samples', 0, 1, at(input.lanes, 0), constant(0), constant(0));
  const lows =
    levels > 1 &&
    collect('lows', 1, levels - 1, low.value, low.level, deeperIndex(control, 'source', level));
  const isFinest = control.named('is_finest', equal(level, constant(0)));
  pair.forEach((operand, branch) => {
    const sample = shiftLeft(at(samples, branch), plan.inputShift);
    const word = lows ? mux(isFinest, sample, at(lows, branch)) : sample;
    operand.drive(startsOdd && branch === 1 ? mux(token.isFirst, constant(0), word) : word);
  });

  return {
    ...orderedBands(outer, plan, results, { startsOdd, clocksPerSample, startClocks: 1 }),
    ready,
    clocksPerSample,
    pyramid,
  };
}
