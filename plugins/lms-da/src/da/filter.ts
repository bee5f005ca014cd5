import { Adders, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import { multiplexer } from '@tapwright/blocks/control';
import { sampleHistory } from '@tapwright/blocks/storage';
import { at, constant, narrow, plural, times } from '@tapwright/core';
import type { Design, Fact, Request, Scope, Signal } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';
import { lmsCore, weightsInRegisters } from '../frame.js';
import { incrementer, weightRegisters } from '../update.js';
import type { UpdateStages } from '../update.js';
import { shiftAccumulator } from './accumulator.js';
import { offsetTables } from './offset-tables.js';
import { phasesOf } from './phases.js';
import { planCycle } from './plan.js';
import type { Organisation, Plan } from './plan.js';
import { subsetTables } from './subset-tables.js';
import { bitsOf } from './tables.js';

/** Taps that only fill up the last unit have no weight. */
function digitOf(unit: Scope, name: string, weight: Signal | undefined, plane: Signal): Signal {
  if (!weight) return constant(0);
  return unit.wire(name, multiplexer(unit, name, plane, bitsOf(weight, weight.width)));
}

function describe(plan: Plan, planes: number, words: number): Fact[] {
  const { units, unitTaps, refreshWords, refreshClocks, treeClocks, coding } = plan;
  const codingName = coding === 'tc' ? "two's complement" : 'offset binary';
  return [
    { label: 'Units', value: `${units} of ${unitTaps} taps, in ${codingName}` },
    {
      label: 'Table words',
      value: `${words}, refreshed in place, ${refreshWords} a clock in each table`,
    },
    {
      label: 'Filter cycle',
      value: `${plural(refreshClocks, 'clock')} to refresh and update, ${planes} to filter, ${treeClocks} in the tree, and 1 for the error`,
    },
  ];
}

/** The weights' bits address tables of sums of samples. The weights are updated while those are refreshed. */
export function distributedLms(request: Request<LmsSpec>, organisation: Organisation): Design {
  const { spec } = request;
  const plan = planCycle(spec, organisation, request.clocksPerSample);
  const { units, unitTaps, refreshClocks } = plan;
  const planes = spec.weight.width;
  const cycle = { clocks: plan.clocks, flushClocks: plan.rotations * refreshClocks };

  return lmsCore(request, cycle, (scope, loop) => {
    const phases = phasesOf(scope, plan, planes, loop);
    const taking = scope.section('Delay line').when('shift', loop.taken);
    const line = sampleHistory(taking, 'x', loop.sample, units * unitTaps + 1);

    const stages = Math.min(refreshClocks - 1, 2) as UpdateStages;
    const updating = phases.control.when('update', phases.onClock(stages + 1));
    const increments = incrementer(scope, spec, loop.error, stages);
    const weights = weightRegisters(updating, scope, spec, line, increments).map(
      ({ held }) => held,
    );

    const tables =
      plan.coding === 'tc' ? subsetTables(plan, phases) : offsetTables(plan, phases, loop, taking);
    const results = times(units, (index) => {
      const unit = scope.within(`unit${index}`);
      const first = index * unitTaps;
      const picking = unit.section('Weight plane');
      const planeSum = tables.build(unit, {
        samples: line.slice(first, first + unitTaps),
        incoming: index === 0 ? loop.sample : at(line, first - 1),
        digits: times(unitTaps, (tap) =>
          digitOf(picking, `digit${tap}`, weights[first + tap], phases.plane),
        ),
      });
      const accumulator = unit.section('Shift-accumulator');
      const share = (bound: bigint): bigint => (bound / BigInt(spec.taps)) * BigInt(unitTaps);
      const range = { min: share(spec.exact.min), max: share(spec.exact.max) };
      return timedTerm(
        accumulator.wire(
          'result',
          narrow(shiftAccumulator(accumulator, planeSum, planes, phases), range),
        ),
      );
    });

    const tree = new Adders(scope.section('Adder tree'), 'full');
    return {
      total: sumTree(tree, 'total', results).signal,
      finishing: phases.finishing,
      weights: weightsInRegisters(scope, weights),
      counts: {
        multipliers: 0,
        memoryWords: units * (tables.wordsPerUnit - tables.registersPerUnit),
      },
      facts: describe(plan, planes, units * tables.wordsPerUnit),
    };
  });
}
