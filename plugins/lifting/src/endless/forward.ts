import { inCompletionOrder, roundedBand } from '@tapwright/blocks/bands';
import { counter } from '@tapwright/blocks/control';
import { PASSAGE_CLOCKS } from '@tapwright/blocks/stream';
import type { MergeInput, Stage, TimedStage } from '@tapwright/blocks/stream';
import { and, at, InputError, narrow, shiftLeft, sumOf } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { liftBlocks } from '../direct.js';
import type { Block, LiftedBlock } from '../lift-core.js';

/** The last two samples, a clock after every second one. */
function pairUp(outer: Scope, valid: Signal, sample: Signal): Block {
  const scope = outer.section('Pairs');
  const taking = scope.when('takes', valid);
  const odd = taking.register('odd', sample);
  const isOdd = counter(taking, 'is_odd', 2).index;
  return {
    valid: scope.register('pair_valid', and(valid, isOdd), { reset: 0n }),
    lanes: [taking.register('even', odd), odd],
  };
}

/** An unrolled scheme for each level, and queues that put their results in order. */
export function analyseStream(
  outer: Scope,
  input: Stage,
  spec: LiftedWavelet,
  style: Style,
): TimedStage {
  const count = spec.levels.length;
  const levels: LiftedBlock[] = [];
  spec.levels.forEach(({ passes, samples }, index) => {
    const scope = outer.within(`level${index + 1}`);
    const { valid, lanes } = levels.at(-1)?.output ?? {
      ...input,
      lanes: [shiftLeft(at(input.lanes, 0), spec.inputShift)],
    };
    levels.push(
      liftBlocks(
        scope,
        at(passes, 0).steps,
        pairUp(scope, valid, narrow(at(lanes, 0), samples)),
        style,
      ),
    );
  });
  if (at(levels, 0).delay > 0) {
    throw new InputError(
      'The lifting steps of these filters look further ahead than their first taps. Put two zeros in front of each filter.',
      'filters',
    );
  }

  const scope = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
  const longestWait = count + PASSAGE_CLOCKS + sumOf(levels, ({ latency }) => latency + 1);
  const sourceOf = (
    name: string,
    { output: { valid, lanes } }: LiftedBlock,
    band: number,
  ): Pick<MergeInput, 'valid' | 'value'> => {
    const own = scope.prefixed(name);
    return {
      valid: own.register('valid', valid, { reset: 0n }),
      value: own.register('band', roundedBand(own, at(lanes, band), spec)),
    };
  };
  const sources = [
    ...levels.map((level, index) => sourceOf(`detail${index + 1}`, level, 1)),
    sourceOf('low', at(levels, -1), 0),
  ];
  return {
    output: inCompletionOrder(scope, { sources, longestWait }),
    // The second sample, its pair, the steps and the rounding.
    latency: 2 + at(levels, 0).latency + 1 + PASSAGE_CLOCKS,
  };
}
