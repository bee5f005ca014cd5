import {
  Adders,
  shiftAddOptions,
  sumOfProducts,
  sumTree,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { abs, at, constant, groupBy, isPlainShift, multiply, trailingZeros } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { MultOptions } from '../options.js';

/** DSP blocks in a row, whose own adders sum their products. Longer rows need more registers in front. */
const CASCADE_LENGTH = 5;

/** Sums of products, and the count of the multipliers in them. */
export class Products {
  multipliers = 0;
  readonly #options: MultOptions;
  readonly #cascadeLength: number;

  constructor(options: MultOptions, hasDspAdders: boolean) {
    this.#options = options;
    this.#cascadeLength = hasDspAdders && options.pipeline === 'full' ? CASCADE_LENGTH : 1;
  }

  /** The clocks by which the factors of a sum's product `index` come later than those of its first. */
  skewOf(index: number): number {
    return Math.max(0, (index % this.#cascadeLength) - 1);
  }

  /** Each operand times its factor, which is read at the operand's stage plus its skew. */
  sum(scope: Scope, operands: readonly TimedTerm[], factors: readonly Signal[]): TimedTerm {
    return this.#tree(scope, 'sum', this.#cascades(scope, operands, factors));
  }

  /** The same with fixed weights. Pixels of one weight are added first, and a power of two is a shift. */
  weightedSum(scope: Scope, operands: readonly TimedTerm[], weights: readonly bigint[]): TimedTerm {
    const { multiplier, pipeline } = this.#options;
    if (multiplier === 'shift-add') {
      return sumOfProducts(scope, operands, weights, shiftAddOptions.parse({ pipeline })).total;
    }
    const taps = weights.flatMap((weight, index) =>
      weight === 0n ? [] : { weight, term: { ...at(operands, index), negate: weight < 0n } },
    );
    const preadded = [...groupBy(taps, ({ weight }) => abs(weight))].map(([size, same]) => ({
      size,
      term: this.#tree(
        scope,
        `times${size}`,
        same.map(({ term }) => term),
      ),
    }));
    const shifted = preadded
      .filter(({ size }) => isPlainShift(size))
      .map(({ size, term }) => ({ ...term, shift: term.shift + trailingZeros(size) }));
    const multiplied = preadded
      .filter(({ size }) => !isPlainShift(size))
      .sort((a, b) => a.term.stage - b.term.stage);
    const products = this.#cascades(
      scope,
      multiplied.map(({ term }) => timedTerm(term.signal, { stage: term.stage })),
      multiplied.map(({ size, term }) =>
        constant((term.negate ? -size : size) << BigInt(term.shift)),
      ),
    );
    return this.#tree(scope, 'sum', [...shifted, ...products]);
  }

  #cascades(scope: Scope, operands: readonly TimedTerm[], factors: readonly Signal[]): TimedTerm[] {
    const adders = new Adders(scope, this.#options.pipeline);
    const totals: TimedTerm[] = [];
    operands.forEach((operand, index) => {
      const before = index % this.#cascadeLength > 0 ? totals.pop() : undefined;
      const { signal, stage } = adders.delay(operand, (before?.stage ?? 0) - 1);
      const value = timedTerm(multiply(signal, at(factors, index)), { stage });
      const product = adders.register(`product${index}`, value);
      totals.push(before ? adders.add(() => `cascade${index}`, before, [product]) : product);
    });
    this.multipliers += operands.length;
    return totals;
  }

  #tree(scope: Scope, name: string, terms: readonly TimedTerm[]): TimedTerm {
    return sumTree(new Adders(scope, this.#options.pipeline), name, terms, { positive: true });
  }
}
