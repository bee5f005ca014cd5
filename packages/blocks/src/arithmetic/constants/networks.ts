import { at } from '@tapwright/core';
import { sumTree } from '../sums/addends.js';
import type { Addend, Arithmetic, TreeOptions } from '../sums/addends.js';
import type { Part } from './fundamentals.js';
import type { AdderGraph } from './graph.js';

/** The graph as it stands: one input, and its product with each constant. Zero gives none. */
export function forwardNetwork<Value extends Addend>(
  arithmetic: Arithmetic<Value>,
  graph: AdderGraph,
  input: Value,
  { positive }: Pick<TreeOptions, 'positive'>,
): (Value | undefined)[] {
  const multiples = new Map([[1, input]]);
  const termsOf = (parts: readonly Part[], flip = false): Value[] =>
    parts.map(({ of, shift, negate }) =>
      arithmetic.scaled(multiples.get(of) as Value, shift, negate !== flip),
    );
  const wantedSigns = new Map(
    positive ? graph.constants.flat().map(({ of, negate }) => [of, negate]) : [],
  );

  for (const { value, parts } of graph.recipes) {
    // A multiple that leaves the graph is built with the sign in which it is wanted.
    const flip = wantedSigns.get(value) ?? false;
    const options = { positive: wantedSigns.has(value) };
    const multiple = sumTree(arithmetic, `times${value}`, termsOf(parts, flip), options);
    multiples.set(value, arithmetic.scaled(multiple, 0, flip));
  }
  return graph.constants.map((parts, index) =>
    parts.length === 0
      ? undefined
      : sumTree(arithmetic, `product${index}`, termsOf(parts), { positive }),
  );
}

/**
 * The graph with its arrows reversed: the sum of each input times its constant. Where a multiple
 * fanned out, its users are now added up, and the result is what is to be multiplied by it.
 */
export function transposedNetwork<Value extends Addend>(
  arithmetic: Arithmetic<Value>,
  graph: AdderGraph,
  inputs: readonly Value[],
): Value {
  const users = new Map<number, Value[]>();
  const distribute = (term: Value, parts: readonly Part[]): void => {
    for (const { of, shift, negate } of parts) {
      const terms = users.get(of) ?? [];
      terms.push(arithmetic.scaled(term, shift, negate));
      users.set(of, terms);
    }
  };
  graph.constants.forEach((parts, index) => distribute(at(inputs, index), parts));
  for (const { value, parts } of graph.recipes.toReversed()) {
    distribute(sumTree(arithmetic, `for${value}`, users.get(value) ?? []), parts);
  }
  return sumTree(arithmetic, 'total', users.get(1) ?? [], { positive: true });
}
