import { abs, at, chunks, groupBy, narrow, sum, sumOf } from '@tapwright/core';
import type { Fact, Scope, Signal } from '@tapwright/core';
import type { DualTreeLevel, FixedTerm, Source } from '@tapwright/kernels/dtcwt';
import { dropBits } from '../frame/mixing.js';
import type { Block, Filtered, Filtering } from './stage.js';

/** One tap, or two of one magnitude: `value * (first ± second)`. */
export interface Product {
  readonly first: Source;
  readonly second?: Source;
  readonly subtracts: boolean;
  readonly value: bigint;
}

export function unfolded(terms: readonly FixedTerm[]): Product[] {
  return terms.map((term) => ({ first: term, subtracts: false, value: term.value }));
}

/** Pairs up neighbouring taps of one magnitude, and keeps the order of the taps. */
export function folded(terms: readonly FixedTerm[]): Product[] {
  return [...groupBy(terms, ({ value }) => abs(value)).values()]
    .flatMap((equal) => chunks(equal, 2))
    .sort((a, b) => terms.indexOf(at(a, 0)) - terms.indexOf(at(b, 0)))
    .map((pair) => {
      const [first, second] = [at(pair, 0), pair[1]];
      return {
        first,
        second,
        subtracts: second !== undefined && second.value !== first.value,
        value: first.value,
      };
    });
}

/** The same for products on the same words. */
export function wordsKey({ first, second }: Product): string {
  return [first, second].map((source) => source && `${source.from}@${source.delay}`).join();
}

export function operandKey(product: Product): string {
  return `${wordsKey(product)}${product.subtracts ? '-' : '+'}`;
}

export function wordAt({ words, valid, history }: Block, { from, delay }: Source): Signal {
  const word = at(words, from);
  return history.of(word.name ?? `word${from}`, word, valid(0))(delay);
}

export function preadded(block: Block, { first, second, subtracts }: Product): Signal {
  return second
    ? sum([wordAt(block, first), { signal: wordAt(block, second), negate: subtracts }])
    : wordAt(block, first);
}

/** What the filters are called: forward by band and tree, and in an inverse by the sample that they give. */
export function filterName({ isInverse }: Filtering, output: number): string {
  return isInverse ? `sample${output}` : at(['low_b', 'low_a', 'high_a', 'high_b'], output);
}

/** The ways to put the filters into pairs. The first is tree by tree. */
const PAIRINGS = [
  [
    [3, 0],
    [1, 2],
  ],
  [
    [0, 1],
    [2, 3],
  ],
  [
    [0, 2],
    [1, 3],
  ],
];

/** The pairs of filters that cost least together. */
export function bestPairs(
  filters: readonly (readonly Product[])[],
  costOf: (pair: readonly (readonly Product[])[]) => number,
): number[][] {
  if (filters.length === 2) return [[0, 1]];
  const total = (pairs: readonly number[][]): number =>
    sumOf(pairs, (pair) => costOf(pair.map((filter) => at(filters, filter))));
  return PAIRINGS.reduce((best, each) => (total(each) < total(best) ? each : best));
}

/** Rounds exact sums that are all there after `latency` clocks, each into a register. */
export function roundedSums(
  outer: Scope,
  filtering: Filtering,
  sums: readonly Signal[],
  latency: number,
): Filtered {
  const { network, fraction, shift, ranges } = filtering;
  const scope = outer.section('Rounding', { role: 'interface' });
  const words = sums.map((exact, output) => {
    const name = filterName(filtering, output);
    const named = scope.named(`${name}_exact`, exact);
    const word = dropBits(named, fraction - shift);
    return scope.register(name, narrow(word, at(ranges, network.inputs + output)));
  });
  return { words, latency: latency + 1 };
}

/** Says which levels have filters that do not fold. */
export function describeFolding(levels: readonly DualTreeLevel[]): Fact[] {
  const value = [...groupBy(levels, ({ bank }) => bank).values()].map((own, index) => {
    const { bank, network } = at(own, 0);
    const [taps, products] = [network.nodes.flat().length, network.nodes.flatMap(folded).length];
    const how =
      products < taps
        ? `${taps} taps in ${products} products`
        : `unfolded, as no two taps of ${bank.name} are alike`;
    return `${index === 0 ? 'level 1' : 'deeper levels'}: ${how}`;
  });
  return [{ label: 'Folding', value: value.join('; ') }];
}
