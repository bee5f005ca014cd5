import { completionOrder, indexOfDetail } from '@tapwright/blocks/bands';
import { dropFirst } from '@tapwright/blocks/control';
import { queue, QUEUE_CLOCKS } from '@tapwright/blocks/stream';
import type { Stage, TimedStage } from '@tapwright/blocks/stream';
import { and, at, constant, equal, mux, not, or, shiftLeft, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { liftBlocks } from '../direct.js';
import type { LiftedBlock } from '../lift-core.js';

/** The low band of a level. */
interface Low {
  readonly valid: Signal;
  readonly value: Signal;
  /** The clock of each word, if the inputs come without a gap from clock 0. */
  readonly clockOf: (word: number) => number;
  /** The words by which it lags the details, and the clocks that it has spent in pipelines. */
  readonly lag: number;
  readonly clocks: number;
}

/** Drops the pairs from before the start, and gives the others a sample at a time, from the next clock on. */
function unpair(outer: Scope, { output, delay }: LiftedBlock): Pick<Low, 'valid' | 'value'> {
  const scope = outer.section('Samples');
  const isEven = scope.wire('is_even', dropFirst(scope, 'is_due', output.valid, delay));
  const isOdd = scope.register('is_odd', isEven, { reset: 0n });
  return {
    valid: scope.register('sample_valid', or(isEven, isOdd), { reset: 0n }),
    value: scope.register(
      'sample',
      mux(isOdd, scope.register('odd', at(output.lanes, 1)), at(output.lanes, 0)),
    ),
  };
}

/** An unrolled scheme for each level. It takes a pair on every second clock at most, from a queue for each band. */
export function synthesiseStream(
  outer: Scope,
  input: Stage,
  spec: LiftedWavelet,
  style: Style,
): TimedStage {
  const count = spec.levels.length;
  const sorting = outer.section('Order of the bands', { role: 'interface' });
  const turn = completionOrder(sorting.when('takes', input.valid), count);
  const arrives = (wanted: number): Signal => and(input.valid, equal(turn, constant(wanted)));
  const band = at(input.lanes, 0);

  const deepest: Low = {
    valid: arrives(count),
    value: band,
    clockOf: (word) => indexOfDetail(count - 1, word, count) + 1,
    lag: 0,
    clocks: 0,
  };
  const samples = spec.levels.reduceRight((low, { passes }, level): Low => {
    const scope = outer.within(`level${level + 1}`);
    const queues = scope.section('Queues', { role: 'interface' });
    const pop = queues.declareWire('pops', unsigned(1));
    // Each low word of the deepest level releases this many here. The last such burst may still be on its way.
    const most =
      2 * 2 ** (count - 1 - level) + Math.ceil((low.clocks + QUEUE_CLOCKS) / 2 ** (level + 1));
    const lows = queue(queues, 'low', most, { push: low.valid, value: low.value, pop });
    const details = queue(queues, 'details', most + low.lag, {
      push: arrives(level),
      value: band,
      pop,
    });
    const valid = queues.register('pair_valid', pop, { reset: 0n });
    pop.drive(and(lows.hasWord, details.hasWord, not(valid)));
    const lanes = [
      shiftLeft(lows.popped, low === deepest ? spec.inputShift : 0),
      shiftLeft(details.popped, spec.inputShift),
    ];
    const lifted = liftBlocks(scope, at(passes, 0).steps, { valid, lanes }, style);

    const pops: number[] = [];
    const clockOf = (word: number): number => {
      const wanted = Math.floor(word / 2) + lifted.delay;
      for (let pair = pops.length; pair <= wanted; pair++) {
        pops.push(
          Math.max(
            Math.max(low.clockOf(pair), indexOfDetail(level, pair, count)) + QUEUE_CLOCKS,
            (pops.at(-1) ?? -2) + 2,
          ),
        );
      }
      return at(pops, wanted) + 1 + lifted.latency + 1 + (word % 2);
    };
    return {
      ...unpair(scope, lifted),
      clockOf,
      lag: 2 * (low.lag + lifted.delay),
      clocks: low.clocks + QUEUE_CLOCKS + lifted.latency + 3,
    };
  }, deepest);
  return { output: { valid: samples.valid, lanes: [samples.value] }, latency: samples.clockOf(0) };
}
