import { at, nonZeroSpan, symmetryOf } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import { Adders } from '../arithmetic/sums/adders.js';
import type { Pipelining } from '../arithmetic/sums/pipelining.js';
import type { TimedTerm } from '../arithmetic/sums/terms.js';

/** What one coefficient multiplies: an input, or the sum or difference of a mirrored pair. */
export interface Operand {
  readonly name: string;
  readonly first: number;
  readonly second?: number;
  readonly subtract?: boolean;
  readonly weight: bigint;
}

/** An operand for each tap that is not zero. */
export function singleTaps(taps: readonly bigint[]): Operand[] {
  return taps.flatMap((weight, first) =>
    weight === 0n ? [] : { name: `x${first}`, first, weight },
  );
}

/** The same, with mirrored taps joined if the filter is symmetric or antisymmetric. */
export function pairedTaps(taps: readonly bigint[]): Operand[] {
  const symmetry = symmetryOf(taps);
  if (symmetry === 'none') return singleTaps(taps);
  const span = nonZeroSpan(taps);
  const subtract = symmetry === 'antisymmetric';
  return singleTaps(taps).flatMap((single): Operand[] => {
    const { first } = single;
    const second = span.first + span.last - first;
    if (second <= first) return second === first ? [single] : [];
    const name = `x${first}_${subtract ? 'minus' : 'plus'}_x${second}`;
    return [{ name, first, second, subtract, weight: at(taps, first) }];
  });
}

/** The value of each operand: its tap's sample, or the output of a pre-adder. */
export function preadded(
  scope: Scope,
  operands: readonly Operand[],
  sampleOf: (tap: number) => TimedTerm,
  pipelining: Pipelining,
): TimedTerm[] {
  const adders = new Adders(scope.section('Pre-adders'), pipelining);
  return operands.map(({ name, first, second, subtract = false }) =>
    second === undefined
      ? sampleOf(first)
      : adders.add(() => name, sampleOf(first), [adders.scaled(sampleOf(second), 0, subtract)]),
  );
}
