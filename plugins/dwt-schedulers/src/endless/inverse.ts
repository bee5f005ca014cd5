import { completionOrder } from '@tapwright/blocks/bands';
import { dropFirst, firstHigh, isSlot, multiplexer, setClearFlag } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { outputStage, queue, QUEUE_CLOCKS } from '@tapwright/blocks/stream';
import type { Stage } from '@tapwright/blocks/stream';
import {
  and,
  at,
  bits,
  constant,
  equal,
  mux,
  not,
  or,
  shiftLeft,
  shiftRight,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { waveletStreams } from '@tapwright/kernels/wavelets';
import type { FilterBankPlan } from '@tapwright/kernels/wavelets';
import { wordStore } from '../parts/word-store.js';
import { pyramidStarts } from '../schedules/pyramid.js';
import type { Scheduled } from './design.js';
import { clockFrom, deeperIndex, isFor } from './pairs.js';
import type { Pair, Result, Unit } from './unit.js';

export interface Synthesis {
  readonly startsOdd: boolean;
  /** The samples that each level gives before its first true one. */
  readonly leading: number;
}

/** Hands out the two samples of an operation, one in each turn, and drops the leading ones. */
function handOut(
  scope: Scope,
  arrives: Signal,
  isTurn: Signal,
  leading: number,
): { isEven: Signal; gives: Signal } {
  const isEven = setClearFlag(scope, 'has_even', arrives, isTurn);
  const hasSample = scope.declareRegister('has_sample', unsigned(1), { reset: 0n });
  hasSample.drive(or(arrives, mux(isTurn, isEven, hasSample)));
  const leaves = scope.named('leaves', and(isTurn, hasSample));
  return { isEven, gives: scope.wire('gives', dropFirst(scope, 'is_true', leaves, leading)) };
}

/** Holds the samples that the levels from 2 on give. Without a pipeline, two levels share a word for the even ones. */
function converter(
  scope: Scope,
  levels: number,
  [odd, even]: Pair<Result>,
  level: Signal,
  isEven: Signal,
): Signal {
  const isUnpipelined = odd.delay === 0;
  const from = deeperIndex(scope, 'target', odd.level);
  const stores = scope.wire('stores', and(odd.valid, not(isSlot(odd.level, 0))));
  const shared = (index: Signal): Signal => (isUnpipelined ? shiftRight(index, 1) : index);
  const odds = wordStore(scope, 'odd', levels - 1, odd.value.range, isUnpipelined);
  const evens = wordStore(
    scope,
    'even',
    isUnpipelined ? Math.floor(levels / 2) : levels - 1,
    even.value.range,
    isUnpipelined,
  );
  odds.write(from, odd.value, stores);
  evens.write(shared(from), even.value, stores);
  return mux(isEven, evens.read(shared(level)), odds.read(level));
}

/**
 * The pyramid from the deepest level up. Each level has fixed turns, and each low word of the input
 * starts one period of them. The details wait in queues for the samples that belong to them. The
 * scheduler is a clock ahead of the unit, as the queues need.
 */
export function inversePyramid(
  outer: Scope,
  input: Stage,
  plan: FilterBankPlan,
  unit: Unit,
  { startsOdd, leading }: Synthesis,
): Scheduled {
  const { depth: levels, words } = plan;
  const control = outer.section('Scheduler', { role: 'control' });
  const feeding = outer.section('Format converter');
  const runs = times(levels, (level) => control.declareWire(`level${level + 1}_due`, unsigned(1)));
  const turn = control.declareWire('turn', { min: 0n, max: BigInt(levels - 1) });
  const token = {
    valid: control.register('runs', or(...runs), { reset: 0n }),
    level: control.register('level', turn),
    isFirst: constant(0),
  };
  const pair = [feeding.declareWire('low', words), feeding.declareWire('detail', words)] as const;
  const results = unit(outer, token, pair);
  const [odd, even] = results;
  const pyramid = { levels, latency: odd.delay + 1, isInverse: true };
  const starts = pyramidStarts(pyramid);

  const waiting = outer.section('Alignment delays', {
    role: 'interface',
    note: 'A queue for each band.',
  });
  const band = completionOrder(
    waiting.when('takes', input.valid).prefixed('order'),
    levels,
    startsOdd,
  );
  const queueOf = (name: string, index: number, most: number): ReturnType<typeof queue> =>
    queue(waiting, name, most, {
      push: and(input.valid, isSlot(band, index)),
      value: at(input.lanes, 0),
      pop: at(runs, Math.min(index, levels - 1)),
    });
  const lows = queueOf('low', levels, 2);
  const details = starts.map((start, level) => {
    const perPeriod = 2 ** (levels - 1 - level);
    const inTime = 2 * perPeriod + Math.ceil((start + 2) / 2 ** (level + 1));
    return queueOf(`detail${level + 1}`, level, leading * (perPeriod - 1) + inTime);
  });

  const { clock } = clockFrom(control, lows.hasWord, levels, 0);
  const isTurn = starts.map((start, level) =>
    control.wire(
      `level${level + 1}_turn`,
      equal(bits(clock, 0, level + 1), constant(start % 2 ** (level + 1))),
    ),
  );
  turn.drive(firstHigh(isTurn.slice(0, -1)));
  const arrivals = runs.map((due, level) =>
    new PipelineStage(control).flag(`level${level + 1}_due`, due)(odd.delay),
  );
  const fed = times(levels - 1, (level) =>
    handOut(
      control.prefixed(`level${level + 1}`),
      at(arrivals, level + 1),
      at(isTurn, level),
      leading,
    ),
  );
  runs.forEach((due, level) =>
    due.drive(fed[level]?.gives ?? and(at(isTurn, level), lows.hasWord)),
  );

  const asWord = (popped: Signal): Signal => shiftLeft(popped, plan.inputShift);
  const isEven = control.register(
    'takes_even',
    or(constant(0), ...fed.map((each, level) => and(each.isEven, at(isTurn, level)))),
  );
  pair[0].drive(
    levels === 1
      ? asWord(lows.popped)
      : mux(
          isSlot(token.level, levels - 1),
          asWord(lows.popped),
          converter(feeding, levels, results, token.level, isEven),
        ),
  );
  pair[1].drive(
    asWord(
      multiplexer(
        feeding,
        'detail',
        token.level,
        details.map(({ popped }) => popped),
      ),
    ),
  );

  const back = outer.section('Samples', { role: 'interface' }).prefixed('samples');
  const arrives = back.wire('arrive', isFor(odd, 0));
  const leaving = handOut(back, arrives, constant(1), leading);
  const sample = back.register('word', mux(arrives, even.value, back.register('odd', odd.value)));
  const firstLow = startsOdd ? levels : 2 ** levels - 1;
  const timed = {
    output: { valid: leaving.gives, lanes: [sample] },
    latency:
      firstLow + QUEUE_CLOCKS + at(starts, 0) + 1 + pyramid.latency + leading * (2 ** levels - 1),
  };
  return { ...outputStage(outer, timed, plan.output, waveletStreams(plan).output), pyramid };
}
