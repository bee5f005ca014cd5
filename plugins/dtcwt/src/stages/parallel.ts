import { Adders, resolveTerm, staged, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import type { Pipelining, TimedTerm } from '@tapwright/blocks/arithmetic';
import {
  abs,
  at,
  bitLength,
  constant,
  groupBy,
  multiply,
  signedDigits,
  times,
  trailingZeros,
} from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import type { FixedTerm } from '@tapwright/kernels/dtcwt';
import type { ReducedOptions, ZeroPadOptions } from '../options.js';
import { describeFolding, filterName, folded, preadded, roundedSums, unfolded } from './folding.js';
import type { Product } from './folding.js';
import type { FilterStage } from './stage.js';

type Weigh = (
  scope: Scope,
  adders: Adders,
  operands: readonly TimedTerm[],
  values: readonly bigint[],
) => TimedTerm[];

/** Every filter by itself, for a block on each clock: pre-adders, whatever `weigh` makes of their words, and a tree. */
function sideBySide(
  pipeline: Pipelining,
  productsOf: (terms: readonly FixedTerm[]) => Product[],
  weigh: Weigh,
): Pick<FilterStage, 'clocks' | 'build'> {
  return {
    clocks: () => 1,
    build(outer, filtering, block) {
      const section = outer.section('Filters');
      const totals = filtering.network.nodes.map((terms, output) => {
        const scope = section.prefixed(filterName(filtering, output));
        const adders = new Adders(scope, pipeline);
        const products = productsOf(terms);
        const operands = products.map((product, index) => {
          const term = timedTerm(preadded(block, product));
          return product.second ? staged(scope, `pair${index}`, term, pipeline) : term;
        });
        const weighed = weigh(
          scope,
          adders,
          operands,
          products.map(({ value }) => value),
        );
        return { scope, adders, total: sumTree(adders, 'sum', weighed, { positive: true }) };
      });
      const latency = Math.max(...totals.map(({ total }) => total.stage));
      const sums = totals.map(({ scope, adders, total }) =>
        resolveTerm(scope, 'total', adders.delay(total, latency)),
      );
      return roundedSums(outer, filtering, sums, latency);
    },
  };
}

export function reducedStage({ form, pipeline, coeffRounding }: ReducedOptions): FilterStage {
  const isFolded = form === 'folded';
  return {
    ...sideBySide(pipeline, isFolded ? folded : unfolded, (scope, _, operands, values) =>
      operands.map(({ signal, stage }, index) =>
        staged(
          scope,
          `product${index}`,
          timedTerm(multiply(signal, constant(at(values, index))), { stage }),
          pipeline,
        ),
      ),
    ),
    form: isFolded
      ? 'filters of reduced order: a pre-adder and a multiplier for two taps of one magnitude'
      : 'direct filters, with a multiplier for each tap',
    hasMultipliers: true,
    truncates: coeffRounding === 'truncated',
    facts: isFolded ? describeFolding : undefined,
  };
}

/** The powers of two that add up to a value, each with the value's sign. The lowest is first. */
function binaryDigits(value: bigint): bigint[] {
  const powers = times(bitLength(value), (shift) => 1n << BigInt(shift));
  return powers.filter((power) => abs(value) & power).map((power) => (value < 0n ? -power : power));
}

export function zeroPadStage({ digits, pipeline, coeffRounding }: ZeroPadOptions): FilterStage {
  const digitsOf = (value: bigint): bigint[] =>
    digits === 'signed' ? signedDigits(value).reverse() : binaryDigits(value);
  return {
    ...sideBySide(pipeline, folded, (_, adders, operands, values) => {
      const terms = operands.flatMap((operand, index) =>
        digitsOf(at(values, index)).map((digit) => ({
          ...operand,
          shift: trailingZeros(digit),
          negate: digit < 0n,
        })),
      );
      return [...groupBy(terms, ({ shift }) => shift)].map(([shift, own]) =>
        sumTree(adders, `shift${shift}`, own),
      );
    }),
    form: 'filters of wired shifts, which first add all the words that share one',
    hasMultipliers: false,
    truncates: coeffRounding === 'truncated',
    facts: describeFolding,
  };
}
