import {
  multiplyByConstants,
  resolveTerm,
  roundHalfUp,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { at, constant, multiply, shiftLeft, sum, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { lowWords } from '@tapwright/kernels/dtcwt';
import type { DualTreePlan, Mixture } from '@tapwright/kernels/dtcwt';

/** The words of a cell that are in a high band along some axis. */
export function detailWords(axes: number): number[] {
  const lows = lowWords(axes, false);
  return times(4 ** axes, (word) => word).filter((word) => !lows.includes(word));
}

export function dropBits(value: Signal, count: number): Signal {
  return count > 0 ? roundHalfUp(value, count) : shiftLeft(value, -count);
}

/** Sums of the words, each times the plan's factor, without their lowest `drop` bits. They follow the words by `latency` clocks. */
export function mixWords(
  outer: Scope,
  { mixing }: DualTreePlan,
  words: readonly Signal[],
  mixtures: readonly Mixture[],
  { drop, hasMultipliers }: { readonly drop: number; readonly hasMultipliers: boolean },
): { mixed: Signal[]; latency: number } {
  const section = outer.section('Orientations', { note: 'Sums and differences of the trees.' });
  const products = mixtures.map((mixture, index): TimedTerm => {
    const scope = section.prefixed(`mix${index}`);
    const terms = mixture.map(({ word, isNegated }) => ({
      signal: at(words, word),
      negate: isNegated,
    }));
    if (terms.length === 1) return timedTerm(sum(terms));
    const total = timedTerm(
      scope.register('sum', sum(terms.toSorted((a, b) => Number(a.negate) - Number(b.negate)))),
      { stage: 1 },
    );
    if (mixing.value === 1n) return total;
    if (hasMultipliers)
      return timedTerm(scope.register('product', multiply(total.signal, constant(mixing.value))), {
        stage: 2,
      });
    const options = { pipeline: 'full', minimise: 'area', effort: 1, positive: true } as const;
    return at(multiplyByConstants(scope, total, [mixing.value], options).products, 0) as TimedTerm;
  });
  const latency = Math.max(...products.map(({ stage }) => stage));
  const mixed = products.map((product, index) => {
    const scope = section.prefixed(`mix${index}`);
    const made = new PipelineStage(scope, product.stage);
    const exact = made.wire('exact', resolveTerm(scope, 'exact', product));
    return scope.named('rounded', dropBits(exact(latency), mixing.fraction + drop));
  });
  return { mixed, latency };
}
