import { at, total } from '@tapwright/core';
import type { KernelMapping, Range } from '@tapwright/core';
import { coprimeParts, inverse, mod, product } from './numbers.js';

/** The Chinese remainder theorem. Moduli that do not cover the results give them modulo their product. */
export function fromResidues(moduli: readonly bigint[], { min, max }: Range): KernelMapping {
  const parts = coprimeParts(moduli);
  const period = product(parts);
  const weights = parts.map((part) => (period / part) * inverse(period / part, part));
  const resultOf = (residues: readonly bigint[]): bigint =>
    min + mod(total(residues.map((residue, lane) => residue * at(weights, lane))) - min, period);
  return {
    output: (beats) => beats.map(({ lanes }) => ({ lanes: [resultOf(lanes)] })),
    modulus: period > max - min ? undefined : period,
  };
}
