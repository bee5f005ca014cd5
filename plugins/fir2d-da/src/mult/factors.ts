import { at, gcd, InputError } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';

/** The integers whose product `column[p] * row[q]` is exactly the matrix. */
export function factorsOf({ matrix, coefficients }: Fir2dSpec): {
  column: bigint[];
  row: bigint[];
} {
  const leading = matrix.find((weights) => weights.some(Boolean)) ?? [];
  const pivot = leading.findIndex(Boolean);
  // The column filter comes first, so it gets the smaller numbers and stays narrow.
  const pivots = matrix.map((weights) => at(weights, pivot));
  const divisor = pivots.reduce(gcd, 0n) * (at(leading, pivot) < 0n ? -1n : 1n);
  const column = pivots.map((weight) => weight / divisor);
  const row = leading.map((weight) => weight / at(column, matrix.indexOf(leading)));

  matrix.forEach((weights, p) =>
    weights.forEach((weight, q) => {
      if (weight === at(column, p) * at(row, q)) return;
      const advice = coefficients.reals
        ? 'Rounding spoils that: round the two factors, and give their product as integers'
        : 'Change the matrix';
      throw new InputError(
        `--separable needs a column times a row, but w[${p}][${q}] is ${weight} and does not fit ` +
          `one. ${advice}, or leave out --separable.`,
        'separable',
      );
    }),
  );
  return { column, row };
}
