import { abs, at, bitLength, Random, times, trailingZeros } from '@tapwright/core';
import { connect } from './fundamentals.js';
import type { Part, Recipe } from './fundamentals.js';
import { searchFundamentals } from './multiple.js';
import { refine } from './refine.js';
import { fewerAddersFor } from './single.js';

/** Shared adders that make multiples of one input. */
export interface AdderGraph {
  /** Each after those that it uses. The input is fundamental 1. */
  readonly recipes: readonly Recipe[];
  /** What each constant is the sum of: no part for zero, one as a rule, and several if it is long. */
  readonly constants: readonly (readonly Part[])[];
}

export interface GraphSearch {
  /** What to make least. By default, the number of adders. */
  readonly costOf?: (graph: AdderGraph) => number;
  /** What one adder is worth in that cost. */
  readonly adderCost?: number;
  /** Multiplies the time spent. */
  readonly effort?: number;
}

const SEARCHES = 6;
/** Refinement takes this many steps for each adder, unless they would visit too many adders. */
const STEPS_PER_ADDER = 120;
const ADDER_VISITS = 200_000;
/** As a share of one adder's cost. */
const TEMPERATURE = 0.2;

/** The bits that the search takes on at once. Its work grows with them, and with the count. */
function sliceBits(constants: readonly bigint[]): number {
  const distinct = new Set(constants.map(abs)).size;
  if (distinct <= 2) return 32;
  return distinct <= 32 ? 24 : 20;
}

/** Cuts a long constant into equal slices, and takes the sign and the power of two out of each. */
function partsOf(constant: bigint, mostBits: number): Part[] {
  if (constant === 0n) return [];
  const zeros = trailingZeros(constant);
  const odd = abs(constant) >> BigInt(zeros);
  const count = Math.ceil(bitLength(odd) / mostBits);
  const bits = Math.ceil(bitLength(odd) / count);
  return times(count, (index) => BigInt.asUintN(bits, odd >> BigInt(index * bits))).flatMap(
    (slice, index) => {
      if (slice === 0n) return [];
      const shift = trailingZeros(slice);
      return {
        of: Number(slice >> BigInt(shift)),
        shift: zeros + index * bits + shift,
        negate: constant < 0n,
      };
    },
  );
}

/** A cheap graph for some constants: the same one every time. */
export function findAdderGraph(values: readonly bigint[], search: GraphSearch = {}): AdderGraph {
  const { costOf: graphCost = ({ recipes }) => recipes.length, adderCost = 1, effort = 1 } = search;
  const bits = sliceBits(values);
  const constants = values.map((value) => partsOf(value, bits));
  const targets = [...new Set(constants.flat().map(({ of }) => of))].filter((target) => target > 1);
  if (targets.length === 0) return { recipes: [], constants };

  const random = new Random(1);
  const costOf = (recipes: readonly Recipe[]): number => graphCost({ recipes, constants });
  const searches = Math.ceil((effort * SEARCHES) / Math.ceil(targets.length / 32));
  const starts = times(searches, () => connect(searchFundamentals(targets, random), targets));
  const isSingle = targets.length === 1;
  const measure = isSingle ? ({ length }: readonly Recipe[]) => length : costOf;
  let start = starts.reduce((best, each) => (measure(each) < measure(best) ? each : best));
  const optimal = isSingle && fewerAddersFor(at(targets, 0), start.length);
  if (optimal) start = connect(optimal, targets);

  // A single constant keeps its least number of adders, and only their arrangement improves.
  const most = isSingle ? start.length : Infinity;
  const visited = start.length + values.length;
  const recipes = refine(start, {
    targets,
    costOf: (candidate) => (candidate.length > most ? Infinity : costOf(candidate)),
    steps: effort * Math.min(STEPS_PER_ADDER * start.length, Math.ceil(ADDER_VISITS / visited)),
    temperature: adderCost * TEMPERATURE,
    random,
  });
  return { recipes, constants };
}

/** The adders of a graph, with those that join the slices of long constants. */
export function graphAdders({ recipes, constants }: AdderGraph): number {
  return constants.reduce(
    (adders, parts) => adders + Math.max(0, parts.length - 1),
    recipes.length,
  );
}
