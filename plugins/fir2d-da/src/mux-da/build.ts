import { at, plural, times } from '@tapwright/core';
import type { Design, Fact, Request } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
import { filterCore } from '../filter-core.js';
import type { MuxDaOptions } from '../options.js';
import { PATCH_STAGE } from '../patch.js';
import { bankStage, Lanes } from './lanes.js';
import { planOf } from './plan.js';
import type { Plan } from './plan.js';

const SHARED = { none: 'not shared', banks: 'equal banks shared', terms: 'equal sums shared' };

function describe(plan: Plan, { banks, built }: Lanes): Fact[] {
  const { bits, planes, sharing, adder } = plan;
  const taps = Math.max(...plan.units.flat(2).map(({ columns }) => columns.length));
  const choosers = [
    built.multiplexers > 0 ? `${built.multiplexers} of up to ${2 ** taps} inputs` : 'none',
    ...(built.wires > 0 ? [`${built.wires} with a fixed address are wires`] : []),
  ];
  return [
    {
      label: 'Coefficient bits',
      value: `${bits}, ${planes < bits ? planes : 'all'} on each clock`,
    },
    {
      label: 'Sum banks',
      value: `${banks.count} of up to ${plural(taps, 'pixel')}, with ${plural(banks.adders, 'adder')}; ${SHARED[sharing]}`,
    },
    { label: 'Multiplexers', value: choosers.join('; ') },
    { label: 'Accumulators', value: String(built.accumulators || 'none') },
    ...(adder === 'cla4'
      ? [{ label: 'Adder style', value: 'look-ahead groups of 4 bits, in gates' }]
      : []),
  ];
}

/** Every word that is picked takes one adder, except a lane's first. So does every accumulator. */
function countAdders({ banks, built }: Lanes, lanes: number): number {
  return banks.adders + built.multiplexers + built.wires - lanes + built.accumulators;
}

export function buildMuxDa(request: Request<Fir2dSpec, MuxDaOptions>): Design {
  const { spec } = request;
  const plan = planOf(request);
  return filterCore(request, {
    clocks: plan.clocks,
    // Addresses that change with each step have registers of their own beside the banks'.
    readingStage: () => (plan.clocks > 1 ? PATCH_STAGE : bankStage(plan)),
    build(scope, operands) {
      const lanes = new Lanes(scope, operands, plan);
      const results = times(spec.lanes, (lane) => lanes.result(lane));
      const adders = plan.adder === 'native' ? countAdders(lanes, spec.lanes) : undefined;
      return {
        lanes: results.map(({ signal }) => signal),
        stage: at(results, 0).stage,
        counts: { multipliers: 0, tables: 0, adders },
        facts: describe(plan, lanes),
      };
    },
  });
}
