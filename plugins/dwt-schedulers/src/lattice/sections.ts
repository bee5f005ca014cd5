import { roundHalfUp, withOffset } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { add, at, constant, multiply, mux, narrow, shiftRight, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { tokenChain } from '../endless/unit.js';
import type { Result, Token, Unit } from '../endless/unit.js';
import { halfOf } from '../parts/products.js';
import type { Butterfly, LatticePlan } from './plan.js';

/** Gives the word of the same level's previous operation. */
export type LevelDelay = (scope: Scope, word: Signal, token: Token) => Signal;

interface Cuts {
  readonly operands: number;
  readonly products: number;
  readonly sums: number;
}

/** A rotation's first register goes behind its sums, the second before its multipliers, and the third between. */
function rotationCuts(stages: number): Cuts {
  const [operands, products] = [Number(stages >= 2), Number(stages >= 3)];
  return { operands, products, sums: stages - operands - products };
}

/**
 * The format converter is the last stage. Forward, the scaling takes one more from the last rotation,
 * so that an operation has as many as in the paper.
 */
function cutsOf({ sections, isInverse }: LatticePlan, stages: number): Cuts[] {
  const rotations = times(sections.length - 1, () => stages);
  if (isInverse) {
    const scaling = {
      operands: Number(stages >= 2),
      products: Number(stages >= 1),
      sums: Number(stages >= 3),
    };
    return [scaling, ...rotations.with(-1, Math.max(0, stages - 1)).map(rotationCuts)];
  }
  const products = Number(stages >= 3);
  return [
    ...rotations.with(-1, Math.max(0, stages - 1 - products)).map(rotationCuts),
    { operands: 0, products, sums: 0 },
  ];
}

function butterfly(
  scope: Scope,
  { multiplies, coefficient, adds }: Butterfly,
  operand: (branch: number, isAddend: boolean) => Signal,
  fraction: number,
  registersProduct: boolean,
): Signal {
  const exact = multiply(operand(multiplies, false), constant(coefficient));
  const product = scope[registersProduct ? 'register' : 'wire']('product', exact);
  if (adds === undefined) return roundHalfUp(product, fraction);
  const addend = withOffset(operand(adds, true), fraction, halfOf(fraction));
  return shiftRight(scope.wire('sum', add(addend, product)), fraction);
}

/** The sections in a row, with `stages` registers in each. */
export function latticeUnit(plan: LatticePlan, stages: number, delay: LevelDelay): Unit {
  return (outer, token, pair) => {
    const tokenAt = tokenChain(outer, token);
    let words: readonly Signal[] = pair;
    let stage = new PipelineStage(outer);
    let rotations = 0;
    cutsOf(plan, stages).forEach((cuts, index) => {
      const { delays, outputs, ranges } = at(plan.sections, index);
      const name = at(outputs, 0).adds === undefined ? 'scaling' : `section${rotations++}`;
      if (delays !== undefined) {
        const unit = outer.section(`Delay unit before ${name}`).prefixed(`${name}_delay`);
        const previous = delay(unit, at(words, delays), tokenAt(stage));
        words = words.with(
          delays,
          unit.wire('word', mux(tokenAt(stage).isFirst, constant(0), previous)),
        );
      }

      const scope = outer.section(`Lattice, ${name}`).prefixed(name);
      const multiplying = stage.after(cuts.operands);
      const adding = multiplying.after(cuts.products);
      const leaving = adding.after(cuts.sums);
      const inputs = words.map((word, branch) =>
        stage.in(scope).carry(branch === 0 ? 'upper_in' : 'lower_in', word),
      );
      const operand = (branch: number, isAddend: boolean): Signal =>
        at(inputs, branch)(isAddend ? adding : multiplying);
      words = outputs.map((output, branch) => {
        const side = scope.prefixed(branch === 0 ? 'upper' : 'lower');
        const exact = butterfly(side, output, operand, plan.precision.coeffFrac, cuts.products > 0);
        const word = side.wire('out', narrow(exact, at(ranges, branch)));
        return adding.in(side).carry('out', word)(leaving);
      });
      stage = leaving;
    });
    const resultOf = (branch: number): Result => ({
      ...tokenAt(stage),
      value: at(words, branch),
      delay: stage.index,
    });
    return [resultOf(0), resultOf(1)];
  };
}
