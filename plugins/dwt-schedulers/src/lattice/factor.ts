import { at, InputError, sumOf, times } from '@tapwright/core';
import type { Bank } from '@tapwright/kernels/wavelets';

/** PyWavelets gives some of its filters to twelve digits, and users may type six. */
const TOLERANCE = 1e-5;

/** A bank as a chain of rotations, and a gain for the low and for the high band. */
export interface Lattice {
  /** From the input on. The tangent of each is the paper's coefficient. */
  readonly angles: readonly number[];
  readonly gains: readonly [number, number];
}

function dot(left: readonly number[], right: readonly number[], shift = 0): number {
  return sumOf(left, (value, index) => value * (right[index + shift] ?? 0));
}

/** The high-pass that a lattice gives with this low-pass. */
function partnerOf(low: readonly number[]): number[] {
  return low.toReversed().map((tap, index) => (index % 2 === 0 ? -tap : tap));
}

export function factorLattice({ name, low, high }: Bank): Lattice {
  const partner = partnerOf(low);
  const energy = dot(low, low);
  const ratio = dot(high, partner) / energy;
  const isOrthogonal =
    low.length % 2 === 0 &&
    times(low.length / 2 - 1, (pairs) => dot(low, low, 2 * pairs + 2)).every(
      (product) => Math.abs(product) <= TOLERANCE * energy,
    ) &&
    Math.abs(dot(high, high) - ratio ** 2 * energy) < TOLERANCE ** 2 * dot(high, high);
  if (!isOrthogonal) {
    throw new InputError(
      `${name === 'own' ? 'The filters are' : `The wavelet ${name} is`} not orthogonal, but a lattice holds only such: haar, db, sym and coif. Use --arch lifting or rpa.`,
      name === 'own' ? 'filters' : 'wavelet',
    );
  }

  const angles: number[] = [];
  let upper = low;
  while (upper.length > 2) {
    const lower = partnerOf(upper);
    // The rotation must clear two taps. Fitting both keeps long filters with tiny ends accurate.
    const [u, v] = [upper.slice(0, 2), lower.slice(0, 2)];
    const angle = Math.atan2(-2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
    upper = upper
      .slice(0, -2)
      .map((tap, index) => Math.cos(angle) * tap - Math.sin(angle) * at(lower, index));
    angles.unshift(angle);
  }
  const gain = Math.sqrt(energy);
  return {
    angles: [Math.atan2(at(upper, 1), at(upper, 0)), ...angles],
    gains: [gain, gain * ratio],
  };
}
