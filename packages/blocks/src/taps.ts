import { at, nonZeroSpan, symmetryOf } from '@tapwright/core';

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
