import {
  Adders,
  multiplyByConstants,
  shiftAddOptions,
  sumOfProducts,
  sumTree,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { at, constant, multiply } from '@tapwright/core';
import type { Scope } from '@tapwright/core';

/** One way of multiplying by constants that are not zero. */
export interface Multipliers {
  /** One input times each weight, all at one stage. */
  products(scope: Scope, input: TimedTerm, weights: readonly bigint[]): TimedTerm[];
  /** Each input times its weight, summed in a tree. */
  weightedSum(scope: Scope, inputs: readonly TimedTerm[], weights: readonly bigint[]): TimedTerm;
}

export function addUp(scope: Scope, name: string, terms: readonly TimedTerm[]): TimedTerm {
  return sumTree(new Adders(scope, 'full'), name, terms, { positive: true });
}

const SEARCH = shiftAddOptions.parse({});

const shiftAdd: Multipliers = {
  products: (scope, input, weights) =>
    multiplyByConstants(scope, input, weights, SEARCH).products as TimedTerm[],
  weightedSum: (scope, inputs, weights) => sumOfProducts(scope, inputs, weights, SEARCH).total,
};

function product(scope: Scope, input: TimedTerm, weight: bigint, index: number): TimedTerm {
  const signal = scope.register(`product${index}`, multiply(input.signal, constant(weight)));
  return { ...input, signal, stage: input.stage + 1 };
}

const dsp: Multipliers = {
  products: (scope, input, weights) =>
    weights.map((weight, index) => product(scope, input, weight, index)),
  weightedSum: (scope, inputs, weights) =>
    addUp(
      scope,
      'total',
      inputs.map((input, index) => product(scope, input, at(weights, index), index)),
    ),
};

export const MULTIPLIERS = { 'shift-add': shiftAdd, dsp } as const;
