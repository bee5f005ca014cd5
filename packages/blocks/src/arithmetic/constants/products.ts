import { at } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import { z } from 'zod';
import { Adders } from '../sums/adders.js';
import { pipelineOption } from '../sums/pipelining.js';
import { Tally } from '../sums/tally.js';
import type { TalliedTerm } from '../sums/tally.js';
import type { TimedTerm } from '../sums/terms.js';
import { findAdderGraph } from './graph.js';
import type { AdderGraph } from './graph.js';
import { forwardNetwork, transposedNetwork } from './networks.js';

/** The options of every architecture that multiplies by shifts and adds. */
export const shiftAddOptions = z.object({
  pipeline: pipelineOption,
  minimise: z
    .enum(['area', 'adders'])
    .default('area')
    .describe('What the search makes least: adder bits and pipeline registers, or adders.'),
  effort: z.int().min(1).max(100).default(1).describe('Multiplies the time spent on the search.'),
});

export type ShiftAddOptions = z.output<typeof shiftAddOptions>;

function imagined(tally: Tally, { signal, shift, negate, stage, depth }: TimedTerm): TalliedTerm {
  const { min, max } = signal.range;
  return tally.term(Math.max(1, Number(max - min + 1n) / 2), shift, negate === true, stage, depth);
}

/** Searches for the graph that is cheapest when `imagine` builds it on a tally. */
function cheapestGraph(
  constants: readonly bigint[],
  inputWidth: number,
  { pipeline, minimise, effort }: ShiftAddOptions,
  imagine: (tally: Tally, graph: AdderGraph) => void,
): AdderGraph {
  const adderArea = inputWidth + 4;
  // With the fewest adders asked for, area only breaks ties.
  const surcharge = minimise === 'adders' ? 1000 * adderArea : 0;
  const costOf = (graph: AdderGraph): number => {
    const tally = new Tally(pipeline);
    imagine(tally, graph);
    return tally.area + surcharge * tally.adders;
  };
  return findAdderGraph(constants, { costOf, adderCost: adderArea + surcharge, effort });
}

/**
 * One input times each constant, all at one stage, from shared adders. A zero constant gives no
 * term. Ask for `positive` if no later adder will absorb the products' signs.
 */
export function multiplyByConstants(
  scope: Scope,
  input: TimedTerm,
  constants: readonly bigint[],
  options: ShiftAddOptions & { readonly positive?: boolean },
): { products: (TimedTerm | undefined)[]; stage: number; graph: AdderGraph } {
  const lastStage = (terms: readonly ({ stage: number } | undefined)[]): number =>
    terms.reduce((latest, term) => Math.max(latest, term?.stage ?? 0), input.stage);
  const graph = cheapestGraph(constants, input.signal.width, options, (tally, candidate) => {
    const products = forwardNetwork(tally, candidate, imagined(tally, input), options);
    const stage = lastStage(products);
    for (const product of products) {
      if (product) tally.hold(product, stage);
      if (product && options.positive) tally.resolve(product);
    }
  });
  const adders = new Adders(scope, options.pipeline);
  const products = forwardNetwork(adders, graph, input, options);
  const stage = lastStage(products);
  return {
    products: products.map((product) => product && adders.delay(product, stage)),
    stage,
    graph,
  };
}

/** The sum of each input times its constant. Not all the constants may be zero. */
export function sumOfProducts(
  scope: Scope,
  inputs: readonly TimedTerm[],
  constants: readonly bigint[],
  options: ShiftAddOptions,
): { total: TimedTerm; graph: AdderGraph } {
  const graph = cheapestGraph(
    constants,
    at(inputs, 0).signal.width,
    options,
    (tally, candidate) => {
      const terms = inputs.map((input) => imagined(tally, input));
      tally.resolve(transposedNetwork(tally, candidate, terms));
    },
  );
  return { total: transposedNetwork(new Adders(scope, options.pipeline), graph, inputs), graph };
}
