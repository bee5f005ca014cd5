import type { Random } from '@tapwright/core';
import type { z } from 'zod';
import { randomFormats, randomWeights } from '../kit/random-problems.js';
import type { firParameters, plainParameters } from './specify.js';

export function randomPlainFilter(
  random: Random,
): Omit<z.input<typeof plainParameters>, 'coeffs'> & { coeffs: bigint[] } {
  return { coeffs: randomWeights(random, random.integer(1, 20)), ...randomFormats(random) };
}

type Filter = z.input<typeof firParameters>;

/** Lanes where the rest allows them, a phase, and tags. */
function randomBeatShape(
  { interpolate, decimate = 1, channels }: Filter,
  random: Random,
): Partial<Filter> {
  const mayHaveLanes = channels === undefined && (interpolate === undefined || decimate === 1);
  return {
    lanes: mayHaveLanes ? random.pick([undefined, 2, 3, 4]) : undefined,
    phase: random.pick([undefined, decimate - 1, random.integer(-3, decimate - 1)]),
    framing: random.pick([undefined, 'packet', 'vector'] as const),
    userWidth: random.pick([undefined, 1, 9]),
  };
}

/** Half have features, which only the architectures that honour them accept. */
export function randomFilter(random: Random): Filter {
  const plain = randomPlainFilter(random);
  if (random.chance(0.5)) return plain;
  // All the sets mirror if the first does, so that their symmetry is of use.
  const sets = random.chance(0.3)
    ? [plain.coeffs, plain.coeffs.toReversed(), plain.coeffs.map((tap) => tap / 3n)]
    : [plain.coeffs];
  const filter = {
    ...plain,
    coeffs: sets.flat(),
    interpolate: random.pick([undefined, undefined, 2, 3, 4]),
    decimate: random.pick([undefined, undefined, 2, 3, 5]),
    channels: random.pick([undefined, undefined, 2, 5]),
    coeffSets: sets.length > 1 ? sets.length : undefined,
    reload: random.chance(0.25),
  };
  return random.chance(0.5) ? filter : { ...filter, ...randomBeatShape(filter, random) };
}
