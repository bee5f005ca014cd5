import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';

describeConformance(plugin, {
  budgets: new URL('budgets.json', import.meta.url),
  randomCores: 0,
  simulatedCores: 12,
});
