import { at, bandOfTag } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import { analysisModel, synthesisModel } from '@tapwright/kernels/wavelets';
import { pyramidStarts } from '../schedules/pyramid.js';
import type { LatticePlan } from './plan.js';

/** One level from a zero state. Each pair is the upper and then the lower branch. */
function runLattice(
  { sections, precision }: LatticePlan,
  pairs: readonly (readonly bigint[])[],
): bigint[][] {
  const fraction = BigInt(precision.coeffFrac);
  return sections.reduce(
    (words, { delays, outputs }) =>
      words.map((_, step) => {
        const input = (branch: number): bigint =>
          words[branch === delays ? step - 1 : step]?.[branch] ?? 0n;
        return outputs.map(({ multiplies, coefficient, adds }) => {
          const product = (coefficient * input(multiplies) + (1n << (fraction - 1n))) >> fraction;
          return product + (adds === undefined ? 0n : input(adds));
        });
      }),
    pairs.map((pair) => [...pair]),
  );
}

/** The samples of a level that an inverse gives before the first true one. */
export function leadingSamples({ bank }: LatticePlan, startsOdd: boolean): number {
  return bank.low.length - 2 + Number(startsOdd);
}

export function latticeModel(
  plan: LatticePlan,
  input: readonly Beat[],
  startsOdd: boolean,
): Beat[] {
  const swapped = (pair: readonly bigint[]): bigint[] => pair.toReversed();
  if (!plan.isInverse)
    return analysisModel(plan, input, (pairs) => runLattice(plan, pairs.map(swapped)), startsOdd);
  return synthesisModel(
    plan,
    input,
    (pairs) => [runLattice(plan, pairs).flatMap(swapped).slice(leadingSamples(plan, startsOdd))],
    startsOdd,
  );
}

/** Those results that have left a core whose schedule moves only with its samples. */
export function withoutHeld(
  results: readonly Beat[],
  samples: number,
  levels: number,
  startsOdd: boolean,
): Beat[] {
  const starts = pyramidStarts({ levels, startsOdd });
  const counts = new Map<bigint | undefined, number>();
  const held = results.findIndex(({ user }) => {
    const index = counts.get(user) ?? 0;
    counts.set(user, index + 1);
    const { level } = bandOfTag(Number(user));
    return at(starts, level - 1) + index * 2 ** level + Number(!startsOdd) >= samples;
  });
  return results.slice(0, held < 0 ? undefined : held);
}
