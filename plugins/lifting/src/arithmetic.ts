import {
  Adders,
  resolveTerm,
  roundHalfUp,
  sumOfProducts,
  sumTree,
  timedTerm,
  withOffset,
} from '@tapwright/blocks/arithmetic';
import type { Pipelining, TimedTerm } from '@tapwright/blocks/arithmetic';
import {
  abs,
  at,
  bitLength,
  chunks,
  constant,
  groupBy,
  isPlainShift,
  multiply,
  mux,
  narrow,
  shiftLeft,
  shiftRight,
  sum,
} from '@tapwright/core';
import type { Fact, Request, Scope, Signal } from '@tapwright/core';
import type { FixedStep, RangedStep } from '@tapwright/kernels/lifting';
import type { ArithmeticOptions } from './options.js';

/** How the steps of a core multiply and add. */
export interface Style {
  readonly multiplier: 'dsp' | 'shift-add';
  readonly pipeline: Pipelining;
}

export function styleOf({ options, target }: Request<unknown, ArithmeticOptions>): Style {
  return {
    multiplier: options.multiplier ?? (target.dsp ? 'dsp' : 'shift-add'),
    pipeline: options.pipeline,
  };
}

export function describeStyle({ multiplier }: Style): Fact {
  return {
    label: 'Products',
    value: multiplier === 'dsp' ? 'by multipliers, unless one adder will do' : 'by shifts and adds',
  };
}

/** Whether a product takes a multiplier. One of two signed digits does not. */
export function takesMultiplier({ multiplier }: Style, value: bigint): boolean {
  const lowest = value & -value;
  return multiplier === 'dsp' && !isPlainShift(value - lowest) && !isPlainShift(value + lowest);
}

/** What goes below the target's word, so that dropping the fraction of `target ± products` rounds as the step says. */
export function roundingOffset({ round, isSubtracted }: FixedStep, fraction: number): bigint {
  const half = round === 'half-up' ? (1n << BigInt(fraction)) >> 1n : 0n;
  return isSubtracted ? (1n << BigInt(fraction)) - 1n - half : half;
}

interface Operands {
  /** Missing for a scaling. */
  readonly target?: TimedTerm;
  /** One for each tap, all at one stage. */
  readonly sources: readonly TimedTerm[];
  /** At the stage of the sources. While it is low, the target passes unchanged. */
  readonly applies?: Signal;
}

/** A sum of one or two sources, and what it is multiplied by. */
interface Factor {
  readonly term: TimedTerm;
  readonly value: bigint;
}

/** The most clocks that a step of one tap can take. */
export function mostClocks(style: Style, value: bigint): number {
  return takesMultiplier(style, value) ? 3 : 2 + Math.floor(bitLength(value) / 2);
}

/** The hardware of one lifting step: pre-adders for equal taps, products, and an adder that also rounds. */
export class StepUnit {
  readonly adders: Adders;
  readonly #scope: Scope;
  readonly #style: Style;
  readonly #waiting: Adders;

  /** Units that read the same words can share the registers in which those are `waiting`. */
  constructor(scope: Scope, style: Style, waiting?: Adders) {
    this.adders = new Adders(scope, style.pipeline);
    this.#waiting = waiting ?? this.adders;
    this.#scope = scope;
    this.#style = style;
  }

  apply(step: RangedStep, { target, sources, applies }: Operands): TimedTerm {
    const factors = this.#preadd(step, sources, applies);
    if (factors.length === 0)
      return target ?? timedTerm(constant(0), { stage: at(sources, 0).stage });
    const products = this.#multiply(factors);
    const stage = Math.max(products.stage, target?.stage ?? 0);
    const term = this.adders.delay(products, stage);
    const offset = roundingOffset(step, step.fraction);
    const base = target
      ? withOffset(this.#waiting.delay(target, stage).signal, step.fraction, constant(offset))
      : constant(offset);
    const negate = term.negate === true;

    if (!target && !negate && term.depth === 0 && (offset === 0n || term.shift >= step.fraction)) {
      const shifted = shiftRight(shiftLeft(term.signal, term.shift), step.fraction);
      return timedTerm(this.#scope.named('lifted', narrow(shifted, step.range)), { stage });
    }
    const isPlainRounding = !target && !negate && step.round === 'half-up' && !step.isSubtracted;
    const word = isPlainRounding
      ? roundHalfUp(resolveTerm(this.#scope, 'product', term), step.fraction)
      : shiftRight(this.#scope.wire('total', sum([base, { ...term, negate }])), step.fraction);
    return this.#hold(
      'lifted',
      timedTerm(narrow(word, step.range), { stage }),
      this.#style.pipeline !== 'none',
    );
  }

  #hold(name: string, term: TimedTerm, isRegistered: boolean): TimedTerm {
    return isRegistered
      ? this.adders.register(name, term)
      : { ...term, signal: this.#scope.named(name, term.signal) };
  }

  #preadd(
    { taps, isSubtracted }: FixedStep,
    sources: readonly TimedTerm[],
    applies?: Signal,
  ): Factor[] {
    const used = taps
      .map(({ value }, index) => ({ value, term: at(sources, index) }))
      .filter(({ value }) => value !== 0n);
    const pairs = [...groupBy(used, ({ value }) => abs(value)).values()].flatMap((equal) =>
      chunks(equal, 2),
    );
    return pairs.map((pair, index) => {
      const { value, term } = at(pair, 0);
      const signedValue = isSubtracted ? -value : value;
      if (pair.length === 1 && !applies) return { term, value: signedValue };
      const both = sum(
        pair.map((each) => ({ signal: each.term.signal, negate: each.value !== value })),
      );
      const operand = timedTerm(applies ? mux(applies, both, constant(0)) : both, {
        stage: term.stage,
        depth: pair.length - 1,
      });
      return {
        term: this.#hold(
          pairs.length > 1 ? `operand${index}` : 'operand',
          operand,
          this.#style.pipeline === 'full',
        ),
        value: signedValue,
      };
    });
  }

  #multiply(factors: readonly Factor[]): TimedTerm {
    const { pipeline } = this.#style;
    const hard = factors.filter(({ value }) => takesMultiplier(this.#style, value));
    const easy = factors.filter((factor) => !hard.includes(factor));
    const products = hard.map(({ term, value }, index) => {
      const product = timedTerm(multiply(term.signal, constant(value)), { stage: term.stage });
      return this.#hold(
        hard.length > 1 ? `product${index}` : 'product',
        product,
        pipeline !== 'none',
      );
    });
    if (easy.length > 0) {
      const [terms, values] = [easy.map(({ term }) => term), easy.map(({ value }) => value)];
      products.push(
        sumOfProducts(this.#scope.prefixed('product'), terms, values, {
          pipeline,
          minimise: 'area',
          effort: 1,
        }).total,
      );
    }
    return sumTree(this.adders, 'products', products);
  }
}
