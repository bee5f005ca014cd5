import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  requireVerified: true,
  randomCores: 2,
  simulatedCores: 8,
});
