import { times } from '@tapwright/core';
import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

/** Keeps the tables small, and reaches the options that need others to suit them. */
const RANDOM_OPTIONS = {
  'fir dcm': (random) => ({
    width: random.integer(1, 12),
    digitBits: random.pick([1, 1, 2, 3]),
    coeffDigitBits: random.pick([undefined, undefined, 1, 3, 5]),
    groupSize: random.pick([undefined, 1, 2, 3]),
    coeffLanes: random.pick([undefined, undefined, 1, 2]),
    ...random.pick([
      {},
      { reload: true },
      { reload: true, body: 'rom' },
      { coeffSets: random.integer(2, 3) },
    ]),
  }),
  'fir rns': (random) => ({
    width: random.integer(1, 8),
    groupSize: random.pick([undefined, 1, 2]),
    ...(random.chance(0.4) && { moduli: times(random.integer(1, 6), () => random.integer(2, 36)) }),
  }),
  'biquad dcm': (random) => ({ digitBits: random.integer(1, 2) }),
  'biquad table': (random) => ({
    width: random.integer(1, 2),
    stateWidth: 2,
    guardBits: random.integer(0, 1),
  }),
  'mul dualmod': (random) => ({ width: random.integer(1, 5), bWidth: random.integer(1, 5) }),
};

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  requireVerified: true,
  randomCores: 1,
  simulatedCores: 16,
  randomOptions: (random, { kernel, name }) =>
    RANDOM_OPTIONS[`${kernel.name} ${name}`]?.(random) ?? {},
});
