import { at, plural } from '@tapwright/core';
import type { Design } from '@tapwright/core';
import { describeStyle, styleOf } from '../arithmetic.js';
import { planStrips } from './plan.js';
import type { StripRequest } from './plan.js';
import { portCore } from './port.js';
import { storeCore } from './store.js';

export function stripCore(request: StripRequest): Design {
  const plan = planStrips(request);
  const style = styleOf(request);
  const core = (request.options.memory === 'port' ? portCore : storeCore)(request, plan, style);
  const { rows } = at(plan.levels, 0);
  const buffers = plan.rowSteps.length - 1 + Number(plan.keepsEdge);
  const strips = `${plan.isTransposed ? 'horizontal' : 'vertical'} strips of ${2 * plan.operations} pixels`;
  return {
    ...core,
    claims: { ...core.claims, counts: { memoryWords: buffers * rows } },
    facts: [
      {
        label: 'Form',
        value: `${plural(plan.parallel, 'row processor')} and ${plural(plan.parallel, 'column processor')}, on ${strips}`,
      },
      describeStyle(style),
      { label: 'Line buffer', value: `${buffers} x ${rows} words` },
      ...core.facts,
    ],
  };
}
