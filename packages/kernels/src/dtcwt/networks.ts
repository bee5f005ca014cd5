import { at, InputError, times } from '@tapwright/core';
import { inverseOf, isScaling } from '../lifting/steps.js';
import type { Step } from '../lifting/steps.js';
import { synthesisOf } from '../wavelets/library.js';
import type { DualBank, Tree } from './banks.js';

/** A signal as it was some blocks ago. The inputs are numbered first, and then the nodes. */
export interface Source {
  readonly from: number;
  readonly delay: number;
}

export interface NetworkTerm extends Source {
  readonly weight: number;
}

/**
 * One level along one axis, as a causal graph on blocks of words. Forward, a block of samples gives two
 * low and then two high words. An inverse goes the other way.
 */
export interface Network<Term extends Source = NetworkTerm> {
  readonly inputs: number;
  /** Each is a sum of earlier signals, which is rounded once. */
  readonly nodes: readonly (readonly Term[])[];
  readonly outputs: readonly Source[];
  /** Where, in its line, the block starts that completes the first results. */
  readonly lead: number;
}

/** Lifting steps on a tree's older and newer word, and the channels that end as its low and its high band. */
export interface TreeScheme {
  readonly steps: readonly Step[];
  readonly bands: readonly [low: number, high: number];
}

/** For each tree, the places of its low and its high word in a block. */
export const TREE_WORDS = [
  [1, 2],
  [0, 3],
] as const;

/** A value that is on a signal `lag` blocks after its own. */
interface Value {
  readonly from: number;
  readonly lag: number;
}

class Graph {
  readonly #inputs: number;
  readonly #nodes: NetworkTerm[][] = [];

  constructor(inputs: number) {
    this.#inputs = inputs;
  }

  /** A new node, at the earliest block that has all its terms. */
  sum(
    terms: readonly (readonly [weight: number, value: Value])[],
    lag = Math.max(...terms.map(([, value]) => value.lag)),
  ): Value {
    this.#nodes.push(
      terms.map(([weight, value]) => ({ from: value.from, delay: lag - value.lag, weight })),
    );
    return { from: this.#inputs + this.#nodes.length - 1, lag };
  }

  lift(steps: readonly Step[], start: readonly Value[]): Value[] {
    return steps.reduce(
      (channels, step) => {
        const source = at(channels, step.source);
        const terms = step.taps.map(
          ({ coefficient, delay }) =>
            [
              step.isSubtracted ? -coefficient : coefficient,
              { ...source, lag: source.lag - delay },
            ] as const,
        );
        return channels.with(
          step.target,
          this.sum(isScaling(step) ? terms : [[1, at(channels, step.target)], ...terms]),
        );
      },
      [...start],
    );
  }

  /** `positionOf` a block is where it starts in its line. */
  finish(results: readonly Value[], positionOf: (block: number) => number): Network {
    const lag = Math.max(...results.map((result) => result.lag));
    return {
      inputs: this.#inputs,
      nodes: this.#nodes,
      outputs: results.map((result) => ({ from: result.from, delay: lag - result.lag })),
      lead: positionOf(lag),
    };
  }

  /** The same for results that are plain sums of inputs. All are made at once, so that no output waits. */
  finishSums(
    rows: readonly (readonly (readonly [number, Value])[])[],
    positionOf: (block: number) => number,
  ): Network {
    const used = rows.map((row) => row.filter(([weight]) => weight !== 0));
    const lag = Math.max(...used.flat().map(([, value]) => value.lag));
    return this.finish(
      used.map((row) => this.sum(row, lag)),
      positionOf,
    );
  }
}

/** In the order of a block: by `TREE_WORDS`, from a low and a high item for each tree. */
function inBlockOrder<Item>(byTree: readonly (readonly Item[])[]): Item[] {
  const places = TREE_WORDS.flat() as number[];
  return times(4, (word) => at(byTree.flat(), places.indexOf(word)));
}

/** Plain filters, or the given lifting steps for each tree. */
export function analysisNetwork(
  { trees, stride }: DualBank,
  schemes?: readonly TreeScheme[],
): Network {
  const block = 2 * stride;
  // Blocks are cut so that the newest sample of a window ends one.
  const origin = Math.max(...trees.map(({ newest }) => newest)) + 1 - block;
  const sampleAt = (position: number): Value => {
    const lag = Math.floor((position - origin) / block);
    return { from: position - origin - lag * block, lag };
  };
  const positionOf = (lag: number): number => origin + block * lag;
  const graph = new Graph(block);
  if (!schemes) {
    const rows = trees.map(({ low, high, newest }) =>
      [low, high].map((taps) =>
        taps.map((weight, tap) => [weight, sampleAt(newest - stride * tap)] as const),
      ),
    );
    return graph.finishSums(inBlockOrder(rows), positionOf);
  }
  const results = trees.map(({ newest }, tree) => {
    const { steps, bands } = at(schemes, tree);
    const channels = graph.lift(steps, [sampleAt(newest - stride), sampleAt(newest)]);
    return bands.map((channel) => at(channels, channel));
  });
  return graph.finish(inBlockOrder(results), positionOf);
}

/** A tree's synthesis filters, and the delay of the round trip through both banks. */
export function synthesisFor(tree: Tree): { filters: (readonly number[])[]; delay: number } {
  const { low, high } = synthesisOf(tree);
  const through = (first: readonly number[], second: readonly number[], delay: number): number =>
    first.reduce((sum, tap, index) => sum + tap * (second[delay - index] ?? 0), 0);
  const trip = times(
    2 * low.length,
    (delay) => through(tree.low, low, delay) + through(tree.high, high, delay),
  );
  const delay = trip.indexOf(Math.max(...trip));
  if (trip.some((gain, each) => each !== delay && Math.abs(gain) > 1e-5)) {
    throw new InputError(
      '--inverse is given, but the filters have no perfect reconstruction. Check them, or give more digits.',
      'filters',
    );
  }
  return { filters: [low, high], delay };
}

/** Where both trees see every sample, each gives it back, and the two are averaged. */
export function synthesisNetwork(
  { trees, stride }: DualBank,
  schemes?: readonly TreeScheme[],
): Network {
  const graph = new Graph(4);
  const share = stride / 2;
  const positionOf = (lag: number): number => 2 * lag;
  /** For each sample of a block, what `termsOf` gives for the trees that have it, by its index in the tree. */
  const bySample = <Term>(termsOf: (tree: number, index: number) => Term[]): Term[][] =>
    times(2 * stride, (position) =>
      trees.flatMap(({ newest }, tree) =>
        (position - newest) % stride === 0 ? termsOf(tree, (position - newest) / stride + 1) : [],
      ),
    );

  if (!schemes) {
    const synthesis = trees.map(synthesisFor);
    const rows = bySample((tree, index) => {
      const { filters, delay } = at(synthesis, tree);
      return filters.flatMap((taps, band) =>
        taps.flatMap((weight, tap) => {
          const lag = (index + delay - 1 - tap) / 2;
          return Number.isInteger(lag)
            ? [[share * weight, { from: at(at(TREE_WORDS, tree), band), lag }] as const]
            : [];
        }),
      );
    });
    return graph.finishSums(rows, positionOf);
  }
  const channels = schemes.map(({ steps, bands }, tree) =>
    graph.lift(
      inverseOf(steps),
      times(2, (channel) => ({ from: at(at(TREE_WORDS, tree), bands.indexOf(channel)), lag: 0 })),
    ),
  );
  const results = bySample((tree, index) => {
    const { from, lag } = at(at(channels, tree), index & 1);
    return [[share, { from, lag: lag + (index >> 1) }] as const];
  });
  return graph.finish(
    results.map((terms) => (share === 1 ? at(terms, 0)[1] : graph.sum(terms))),
    positionOf,
  );
}

/** The blocks that a result depends on, by the structure alone. */
export function spanOf({ inputs, nodes, outputs }: Network<Source>): number {
  const ages = times(inputs, () => 0);
  const oldest = (sources: readonly Source[]): number =>
    Math.max(...sources.map(({ from, delay }) => at(ages, from) + delay));
  for (const node of nodes) ages.push(oldest(node));
  return oldest(outputs) + 1;
}
