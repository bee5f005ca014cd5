import { bandTag, trailingZeros } from '@tapwright/core';
import type { Size, Subbands } from '@tapwright/core';
import type { WaveletSpec } from './specify.js';

/** In place, a coefficient lies where its sample did. So its position tells its level and its band. */
function tagAt(x: number, y: number, levels: number): number {
  const both = x | y | (1 << (levels - 1));
  const below = 31 - Math.clz32(both & -both);
  return bandTag(below + 1, ((x >> below) & 1) + 2 * ((y >> below) & 1));
}

function* inPlace({ width, height }: Size, levels: number): Generator<number, never> {
  for (;;) {
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) yield tagAt(x, y, levels);
  }
}

/** Each pair of samples completes a detail of level 1, and then perhaps those of deeper levels, and the low band. */
function* asCompleted(levels: number, firstPair: number): Generator<number, never> {
  for (let pairs = firstPair; ; pairs++) {
    const deepest = Math.min(levels, trailingZeros(BigInt(pairs)) + 1);
    for (let level = 1; level <= deepest; level++) yield bandTag(level, 1);
    if (deepest === levels) yield bandTag(levels, 0);
  }
}

/** With `startsOdd`, the first sample of an endless stream completes a result of every level. */
export function subbandsOf(
  { size, depth: levels, dimensions }: WaveletSpec,
  startsOdd = false,
): Subbands {
  return {
    levels,
    dimensions,
    lead: startsOdd ? 0 : undefined,
    tags: () =>
      size ? inPlace(size, levels) : asCompleted(levels, startsOdd ? 2 ** (levels - 1) : 1),
  };
}
