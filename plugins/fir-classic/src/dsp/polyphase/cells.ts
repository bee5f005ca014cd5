import { Adders, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { add, at, chunks, constant, constantValue, multiply, mux, narrow } from '@tapwright/core';
import type { Range, Scope, Signal, Target } from '@tapwright/core';
import type { Packing } from '../packing.js';
import { STAGE } from './steps.js';
import type { Slots, Steps } from './steps.js';
import type { Weights } from './weights.js';

/** A longer chain saves an adder of the tree, but each cell of it needs its samples a clock later. */
const CELLS_IN_A_CHAIN = 4;

interface CellParts {
  readonly slots: readonly Slots[];
  readonly steps: Steps;
  readonly words: ReadonlyMap<string, Signal>;
  readonly weights: Weights;
  readonly packing: Packing;
  /** Holds any sum of a job's products, with the packing's padding. */
  readonly range: Range;
  readonly target: Target;
}

function chainLength({ dsp }: Target): number {
  return dsp?.hasAdders ? CELLS_IN_A_CHAIN : 1;
}

/** The stage at which a cell reads its weight. */
export function weightStage(cell: number, target: Target): number {
  return STAGE.sample + (cell % chainLength(target));
}

export function portName(cell: number, port: 'first' | 'second'): string {
  return `cell${cell}_${port}`;
}

function productOf(
  section: Scope,
  cell: number,
  { slots, steps, words, weights, packing, target }: CellParts,
): Signal {
  const work = at(slots, cell);
  const stage = weightStage(cell, target);
  const reading = new PipelineStage(section, STAGE.address);

  const word = words.get(portName(cell, 'first')) as Signal;
  const first = reading.register('first_sample', word)(stage);
  const partner = words.get(portName(cell, 'second'));
  let operand = packing.operand(first);
  if (partner) {
    const isAlone = steps.control(
      `cell${cell}_is_alone`,
      work.map((each) => each && Number(each.operand.second === undefined)),
    );
    const masked = mux(isAlone(reading), constant(0), partner);
    const second = reading.register('second_sample', masked)(stage);
    const signs = work.map((each) =>
      each?.operand.second === undefined ? undefined : Number(each.operand.subtract),
    );
    const subtracts = steps.control(`cell${cell}_subtracts`, signs)(stage);
    const fixed = constantValue(subtracts);
    operand =
      fixed === undefined
        ? packing.eitherOperand(section, first, second, subtracts)
        : packing.operand(first, second, fixed === 1n);
  }
  const [factor, weight] = [section.register('operand', operand), weights(section, cell, stage)];
  const fixedWeight = constantValue(weight);
  const product =
    fixedWeight === undefined
      ? multiply(factor, section.register('weight', weight))
      : packing.timesConstant(factor, fixedWeight);
  return section.register('product', product);
}

/** A value with no more of its range than lies within another, which it is known to keep to. */
export function within(range: Range, value: Signal): Signal {
  const { min, max } = value.range;
  return narrow(value, {
    min: min < range.min ? range.min : min,
    max: max > range.max ? range.max : max,
  });
}

/** The sum of what all cells multiply on one step: along chains as DSP blocks have them, then in a tree. */
export function sumOfCells(scope: Scope, parts: CellParts): TimedTerm {
  const { slots, range, target } = parts;
  const chains = chunks([...slots.keys()], chainLength(target)).map((cells) => {
    let partial: Signal | undefined;
    for (const cell of cells) {
      const section = scope.section(`Cell ${cell}`).prefixed(`cell${cell}`);
      const product = productOf(section, cell, parts);
      if (cells.length === 1) return timedTerm(product, { stage: STAGE.product });
      partial = section.register('sum', within(range, partial ? add(partial, product) : product));
    }
    return timedTerm(partial as Signal, { stage: STAGE.product + cells.length });
  });
  const total = sumTree(new Adders(scope.section('Sum of the chains'), 'full'), 'chains', chains);
  return { ...total, signal: within(range, total.signal) };
}
