import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  requireVerified: true,
  randomCores: 4,
  simulatedCores: 14,
  randomOptions: (random) => ({
    groups: random.pick(['search', 'uniform']),
    slices: random.chance(0.2) ? [random.integer(1, 4), random.integer(2, 9)] : undefined,
  }),
});
