import { OVERFLOWS, rangeOf, ROUNDINGS, signed, times } from '@tapwright/core';
import type { Overflow, Random, Rounding } from '@tapwright/core';

/** Mostly small widths, which are quick, and sometimes those at which native integers end. */
export function randomWidth(random: Random, least: number): number {
  return random.chance(0.15) ? random.pick([31, 32, 33, 53, 63, 64]) : random.integer(least, 12);
}

/** Weights of mixed size, with zeros, and often symmetric or antisymmetric. */
export function randomWeights(random: Random, count: number): bigint[] {
  const width = randomWidth(random, 2);
  const draw = (): bigint => {
    if (random.chance(0.15)) return 0n;
    // The most negative value is left out because it has no mirror image in its width.
    const { max } = rangeOf(signed(random.chance(0.5) ? width : random.integer(2, width)));
    return random.within({ min: -max, max });
  };
  if (random.chance(0.4)) return times(count, draw);
  const sign = random.pick([1n, 1n, -1n]);
  const half = times(Math.floor(count / 2), draw);
  const centre = count % 2 === 0 ? [] : [sign > 0n ? draw() : 0n];
  return [...half, ...centre, ...half.map((weight) => sign * weight).reverse()];
}

interface RandomFormats {
  width: number;
  unsigned: boolean;
  drop?: number;
  round?: Rounding;
  outWidth?: number;
  overflow?: Overflow;
}

export function randomFormats(random: Random): RandomFormats {
  const width = randomWidth(random, 1);
  return {
    width,
    unsigned: random.chance(0.3),
    ...(random.chance(0.4) && { drop: random.integer(1, width), round: random.pick(ROUNDINGS) }),
    ...(random.chance(0.3) && {
      outWidth: random.integer(1, width + 8),
      overflow: random.pick(OVERFLOWS),
    }),
  };
}
