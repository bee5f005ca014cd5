import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

const seldomWide = (random) => random.integer(1, random.chance(0.25) ? 64 : 12);

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  requireVerified: true,
  randomCores: 1,
  simulatedCores: 16,
  // Tables of thousands of words are slow to check, and have tests of their own. Wide trees are slow too.
  randomOptions: (random, { name }) =>
    ({
      counter: {
        rows: random.integer(2, 4),
        columns: random.integer(1, 2),
        bWidth: seldomWide(random),
      },
      oddmux: {
        chunkBits: random.pick([undefined, 1, 2, 3, 4]),
        width: random.integer(1, 20),
        bWidth: seldomWide(random),
      },
      squares: { width: random.integer(1, 8), bWidth: random.integer(1, 8) },
    })[name] ?? {},
});
