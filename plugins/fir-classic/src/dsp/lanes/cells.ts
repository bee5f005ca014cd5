import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { multiplexer } from '@tapwright/blocks/control';
import type { Sequencer } from '@tapwright/blocks/control';
import type { Operand, Taps } from '@tapwright/blocks/fir';
import { add, at, constant, constantValue, multiply, mux, narrow, times } from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import type { Packing } from '../packing.js';
import { within } from '../polyphase/cells.js';
import type { Cell, Chain } from './plan.js';

/** The stage of a step's product. With several steps, choosing its samples takes a clock more. */
export function productStage(steps: number): number {
  return steps > 1 ? 4 : 3;
}

export interface ChainSite {
  readonly samples: Taps;
  readonly samplesPerJob: number;
  readonly weightOf: (operand: Operand) => Signal;
  readonly steps: number;
  readonly sequencer?: Sequencer;
  readonly packing: Packing;
  /** Holds any sum of the branch's products, with the packing's padding. */
  readonly range: Range;
  /** Enabled when a product is valid. */
  readonly summing: Scope;
}

function productOf(section: Scope, cell: Cell, ahead: number, site: ChainSite): Signal {
  const { samples, samplesPerJob, steps, sequencer, packing } = site;
  const byStep = (name: string, valueOf: (operand: Operand) => Signal | undefined): Signal => {
    const choices = times(steps, (step) => (cell[step] && valueOf(cell[step])) ?? constant(0));
    if (!sequencer) return at(choices, 0);
    return section.register(name, multiplexer(section, name, sequencer.step, choices));
  };
  const sampleAt = (age?: number): Signal | undefined =>
    age === undefined ? undefined : samples(age - ahead * samplesPerJob);

  const first = byStep('first_sample', (operand) => sampleAt(operand.first));
  const isPaired = cell.some(({ second }) => second !== undefined);
  const second = isPaired ? byStep('second_sample', (each) => sampleAt(each.second)) : undefined;
  const subtracts = cell.some(({ subtract }) => subtract);
  const operand = section.register('operand', packing.operand(first, second, subtracts));

  const weight = byStep('next_weight', site.weightOf);
  const fixed = constantValue(weight);
  return section.register(
    'product',
    fixed === undefined
      ? multiply(operand, section.register('weight', weight))
      : packing.timesConstant(operand, fixed),
  );
}

/** Partial sums move one cell towards the end of the chain with every job. */
export function sumOfChain(scope: Scope, name: string, chain: Chain, site: ChainSite): TimedTerm {
  const { steps, sequencer, range, summing } = site;
  const stage = productStage(steps);
  let partial: Signal | undefined;
  for (const [ahead, cell] of [...chain.entries()].reverse()) {
    const section = scope
      .section(`Cell ${ahead} of ${name}`)
      .prefixed(`${name.replace(' ', '')}_cell${ahead}`);
    const product = productOf(section, cell, ahead, site);
    if (chain.length === 1 && !sequencer) return timedTerm(product, { stage });
    const adding = section.enabledLike(summing);
    if (!sequencer) {
      const next = within(range, partial ? add(partial, product) : product);
      partial = adding.register('sum', next, { reset: 0n });
      continue;
    }
    const total = adding.declareRegister('sum', range, { reset: 0n });
    const start = mux(sequencer.first(stage), partial ?? constant(0), total);
    total.drive(narrow(add(start, product), range));
    partial = total;
  }
  return timedTerm(partial as Signal, { stage: stage + steps });
}
