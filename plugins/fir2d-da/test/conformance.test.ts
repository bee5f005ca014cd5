import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  requireVerified: true,
  randomCores: 1,
  simulatedCores: 10,
  // Adders in gates are slow to simulate on wide words. A preset and the stored vectors cover them.
  randomOptions: (_, { name }) => (name === 'mux-da' ? { adder: 'native' } : {}),
});
