import { describeConformance } from '@tapwright/testkit';
import plugin from '../src/index.js';
import { chainWith } from './library.js';

describeConformance(
  { ...plugin, architectures: [chainWith()] },
  {
    budgets: new URL('budgets.json', import.meta.url),
    requireVerified: true,
    randomCores: 2,
    simulatedCores: 16,
  },
);
