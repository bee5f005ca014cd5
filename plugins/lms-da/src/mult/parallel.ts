import { Adders, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import type { Pipelining } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { sampleHistory } from '@tapwright/blocks/storage';
import { at, multiply, plural } from '@tapwright/core';
import type { Design, Request } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';
import { lmsCore, weightsInRegisters } from '../frame.js';
import { incrementer, weightRegisters } from '../update.js';
import type { UpdateStages } from '../update.js';

/** The registers in the loop, besides that of the error. Each costs a clock, and shortens the clock's period. */
interface Cuts {
  readonly update: UpdateStages;
  /** Without it, the multipliers take the weights as they come out of the update. */
  readonly weight: boolean;
  readonly product: boolean;
  readonly tree: Pipelining;
}

const UNCUT: Cuts = { update: 0, weight: false, product: false, tree: 'none' };
const MORE_AND_MORE_CUTS: readonly Cuts[] = [
  UNCUT,
  { update: 0, weight: true, product: false, tree: 'none' },
  { update: 0, weight: true, product: true, tree: 'none' },
  { update: 1, weight: true, product: true, tree: 'none' },
  { update: 1, weight: true, product: true, tree: 'half' },
  { update: 2, weight: true, product: true, tree: 'half' },
  { update: 2, weight: true, product: true, tree: 'full' },
];

function clocksWith({ update, weight, product, tree }: Cuts, taps: number): number {
  const levels = Math.ceil(Math.log2(taps));
  const treeStages = { none: 0, half: Math.floor(levels / 2), full: levels }[tree];
  return update + Number(weight) + Number(product) + treeStages + 1;
}

/** A multiplier and an update for each tap, with as many registers in the loop as there are clocks for. */
export function parallelLms(request: Request<LmsSpec>): Design {
  const { spec, clocksPerSample = 1 } = request;
  const { taps } = spec;
  const cuts =
    MORE_AND_MORE_CUTS.findLast((each) => clocksWith(each, taps) <= clocksPerSample) ?? UNCUT;
  const clocks = clocksWith(cuts, taps);

  return lmsCore(request, { clocks }, (scope, loop) => {
    const control = scope.section('Phases', { role: 'control' });
    const onClock = new PipelineStage(control).flag('taken', loop.taken);
    const line = sampleHistory(
      scope.section('Delay line').when('shift', loop.taken),
      'x',
      loop.sample,
      taps + 1,
    );

    const updating = control.when('update', onClock(cuts.update + 1));
    const increments = incrementer(scope, spec, loop.error, cuts.update);
    const weights = weightRegisters(updating, scope, spec, line, increments).map(
      ({ held, next }) => (cuts.weight ? held : next),
    );

    const multipliers = scope.section('Multipliers');
    const products = weights.map((weight, tap) => {
      const [name, product] = [`product${tap}`, multiply(weight, at(line, tap))];
      return timedTerm(
        cuts.product ? multipliers.register(name, product) : multipliers.wire(name, product),
      );
    });
    const count = spec.usesFullError ? 2 * taps : taps;
    return {
      total: sumTree(new Adders(scope.section('Adder tree'), cuts.tree), 'total', products).signal,
      finishing: onClock(clocks),
      weights: weightsInRegisters(scope, weights),
      counts: { multipliers: count },
      facts: [
        { label: 'Form', value: `parallel, with ${plural(count, 'multiplier')}` },
        {
          label: 'Loop',
          value: `update, products, sum and error in ${plural(clocks, 'clock')}. Up to ${clocksWith(at(MORE_AND_MORE_CUTS, -1), taps)} clocks a sample allow a faster clock`,
        },
      ],
    };
  });
}
