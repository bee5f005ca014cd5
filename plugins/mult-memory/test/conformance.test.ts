import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  randomCores: 1,
  simulatedCores: 16,
  // Tables of thousands of words are slow to check, and have tests of their own.
  randomOptions: (random, { name }) =>
    ({
      counter: { rows: random.integer(2, 4), columns: random.integer(1, 2) },
      oddmux: { chunkBits: random.pick([undefined, 1, 2, 3, 4]), width: random.integer(1, 20) },
      squares: { width: random.integer(1, 8), bWidth: random.integer(1, 8) },
    })[name] ?? {},
});
