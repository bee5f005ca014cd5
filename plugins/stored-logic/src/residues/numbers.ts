import { gcd } from '@tapwright/core';

/** The remainder that is never negative. */
export function mod(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}

export function product(values: readonly bigint[]): bigint {
  return values.reduce((all, value) => all * value, 1n);
}

/** The factor that turns a value into 1, for a small modulus that it is coprime to. */
export function inverse(value: bigint, modulus: bigint): bigint {
  let factor = 1n;
  while (mod(value * factor - 1n, modulus) !== 0n) factor++;
  return factor;
}

/** The coprime factors of a small number, one for each prime: 4 and 3 for 12. */
export function primePowers(value: bigint): bigint[] {
  const powers: bigint[] = [];
  for (let [prime, rest] = [2n, value]; rest > 1n; prime++) {
    let power = 1n;
    for (; rest % prime === 0n; rest /= prime) power *= prime;
    if (power > 1n) powers.push(power);
  }
  return powers;
}

/** For each modulus, the prime powers that no other has more of. They are coprime, with the same lcm. */
export function coprimeParts(moduli: readonly bigint[]): bigint[] {
  const isOutdone = (power: bigint, owner: number): boolean =>
    moduli.some((other, index) =>
      primePowers(other).some((each) => each % power === 0n && (each > power || index < owner)),
    );
  return moduli.map((modulus, owner) =>
    product(primePowers(modulus).filter((power) => !isOutdone(power, owner))),
  );
}

/** Coprime moduli of as few bits as will tell `count` values apart. */
export function chooseModuli(count: bigint): bigint[] {
  for (let largest = 4n; ; largest *= 2n) {
    const moduli: bigint[] = [];
    for (let candidate = largest; candidate > 1n; candidate--) {
      if (gcd(product(moduli), candidate) === 1n) moduli.push(candidate);
      if (product(moduli) >= count) return moduli.reverse();
    }
  }
}

/** The digits of a cascade, lowest first: a modulus is split near its square root, `depth` times over. */
export function cascadeRadices(modulus: bigint, depth: number): Radices {
  let low = 1n;
  while (low * low < modulus || modulus % low !== 0n) low++;
  if (depth === 0 || low === modulus) return { modulus };
  return {
    modulus,
    parts: { low: cascadeRadices(low, depth - 1), high: cascadeRadices(modulus / low, depth - 1) },
  };
}

/** A residue, perhaps as `low.modulus * high + low`. */
export interface Radices {
  readonly modulus: bigint;
  readonly parts?: { readonly low: Radices; readonly high: Radices };
}
