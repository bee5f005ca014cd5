import {
  Adders,
  multiplyByConstants,
  resolveTerm,
  shiftAddOptions,
  sumTree,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import {
  branchRange,
  describePolyphase,
  filterCore,
  longestJob,
  planLine,
  polyphaseFilter,
  tapPages,
  wordLine,
} from '@tapwright/blocks/fir';
import type { Engine, Operand, TapWrite } from '@tapwright/blocks/fir';
import { validPipeline } from '@tapwright/blocks/pipeline';
import { at, plural, shiftRange, sumOf } from '@tapwright/core';
import type { Design, Fact, Scope, Signal } from '@tapwright/core';
import { packingFor } from '../packing.js';
import { within } from '../polyphase/cells.js';
import type { DspRequest } from '../polyphase/program.js';
import { productStage, sumOfChain } from './cells.js';
import { planLanes } from './plan.js';
import type { LanePlan } from './plan.js';
import { laneWeights } from './weights.js';

function agesOf({ split, branches }: LanePlan): number[] {
  return branches.flatMap(({ chains, lone }) => [
    ...(lone ? [lone.first] : []),
    ...chains.flatMap((chain) =>
      chain.flatMap((cell, ahead) =>
        cell
          .flatMap(({ first, second = first }) => [first, second])
          .map((age) => age - ahead * split.inputs),
      ),
    ),
  ]);
}

/** Such as the centre tap of a half-band interpolator, which is not worth a DSP block. */
function loneProduct(scope: Scope, sample: Signal, { weight }: Operand): TimedTerm {
  const section = scope.section('Lone tap, by shifts and adds');
  const input = timedTerm(sample, { stage: 1 });
  const { products } = multiplyByConstants(section, input, [weight], shiftAddOptions.parse({}));
  const product = at(products, 0) as TimedTerm;
  return timedTerm(section.named('total', resolveTerm(section, 'total', product)), {
    stage: product.stage,
  });
}

function cellEngine(request: DspRequest, plan: LanePlan, write?: TapWrite): Engine {
  const { spec, target } = request;
  const { split, steps, branches, cells } = plan;
  const line = planLine({ ages: agesOf(plan), lanes: split.inputs, spacing: 1, target });
  return {
    clocks: steps,
    flushClocks: line.flushClocks,
    build(scope, job) {
      const samples = wordLine(scope, line, job.lanes, { ...job, shifts: job.taken });
      const weightOf = laneWeights(scope, spec, job.page, write);
      const weights = branches.flatMap(({ branch, lone }) => (lone ? [] : branch.sets.flat()));
      const packing = packingFor(scope, request, cells.flat(), weights);
      const control = scope.section('Cell control', { role: 'control' }).prefixed('cells');
      const isBusy = job.steps?.busy ?? validPipeline(control, job.taken);
      const summing = control.when('accumulate', isBusy(productStage(steps)));
      const shared = { samples, samplesPerJob: split.inputs, steps, packing, summing };

      return branches.map(({ branch, chains, lone }, index) => {
        const part = branches.length > 1 ? scope.within(`branch${index}`) : scope;
        if (lone) return loneProduct(part, samples(lone.first), lone);
        if (chains.length === 0) return undefined;
        const range = shiftRange(branchRange(branch, spec), packing.padding);
        const site = {
          ...shared,
          sequencer: job.steps,
          range,
          weightOf: (operand: Operand) => weightOf(branch, operand),
        };
        const sums = chains.map((chain, place) => sumOfChain(part, `chain ${place}`, chain, site));
        const section = part.section('Sum of the chains');
        const { signal, stage } = sumTree(new Adders(section, 'full'), 'chains', sums);
        return timedTerm(section.named('total', packing.unpadded(within(range, signal))), {
          stage,
        });
      });
    },
  };
}

function describe({ split, steps, branches, cells }: LanePlan): Fact[] {
  const preadders = cells.filter((cell) => cell.some(({ second }) => second !== undefined)).length;
  const chains = sumOf(branches, (branch) => branch.chains.length);
  const value = `${plural(cells.length, 'multiplier')} in ${plural(chains, 'chain')}, ${preadders} with a pre-adder`;
  const folding = `${plural(cells.flat().length, 'product')} in ${steps} steps`;
  return [
    { label: 'Cells', value },
    ...describePolyphase(split),
    ...(steps > 1 ? [{ label: 'Folding', value: folding }] : []),
  ];
}

/** For several samples in a beat: every result of a block has its own cells, on one delay line. */
export function laneCells(request: DspRequest): Design {
  const { spec, target } = request;
  const plan = planLanes(request);
  const { split, steps } = plan;
  return filterCore(request, (scope, input, controls) => {
    const timing = { loadClocks: 0, useClocks: longestJob(split, 1, steps) };
    const pages = tapPages(scope, spec, controls, timing, input.channel);
    const engines = [cellEngine(request, plan, pages?.write)];
    return {
      ...polyphaseFilter(scope, input, { split, engines, channels: 1, target, pages }),
      counts: { multipliers: plan.cells.length },
      facts: describe(plan),
    };
  });
}
