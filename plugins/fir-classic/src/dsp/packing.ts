import { addTerm } from '@tapwright/blocks/arithmetic';
import type { FilterShape, Operand } from '@tapwright/blocks/fir';
import {
  add,
  bits,
  concat,
  constant,
  isPlainShift,
  multiply,
  narrow,
  rangeOf,
  scaleRange,
  shiftRange,
  shiftRight,
  signedWidth,
  subtract,
} from '@tapwright/core';
import type { Format, Request, Scope, Signal, Target } from '@tapwright/core';

/**
 * Writes multipliers so that they stay inside DSP blocks with their adders. Yosys trims constant
 * zeros from the low end of a factor, and the shifted product then misses the post-adder. It also
 * gives the pre-adder's port to the wider factor. A zero that it cannot see through avoids both.
 */
export class Packing {
  /** Low bits that pre-adder inputs are padded with, and that the result therefore has to spare. */
  readonly padding: number;
  readonly #hiddenZero: Signal | undefined;

  constructor(
    scope: Scope,
    target: Target,
    input: Format,
    weights: readonly bigint[],
    preadds: boolean,
  ) {
    const [, narrowPort = 0] = target.dsp?.factorWidths ?? [];
    const packsAdders = target.dsp?.hasAdders ?? false;
    const weightWidth = signedWidth(weights);
    const operandWidth = input.width + 1 + Number(!input.signed);
    const wouldSwap =
      packsAdders && preadds && weightWidth > operandWidth && weightWidth <= narrowPort;
    this.padding = wouldSwap ? weightWidth - operandWidth : 0;

    const section = scope.section('Packing aid', {
      role: 'control',
      steersSynthesis: true,
      note: 'Zero, except on the first clock. Synthesis would trim a constant zero from the low end of a factor, and then leave adders outside the DSP blocks.',
    });
    this.#hiddenZero = packsAdders
      ? section.register('hidden_zero', constant(0), { reset: 1n })
      : undefined;
  }

  /** The sum or difference of two samples, or one alone, scaled by the padding. */
  operand(first: Signal, second?: Signal, isDifference = false): Signal {
    const [left, right] = [this.#padded(first), second && this.#padded(second)];
    if (!right) return left;
    return isDifference ? subtract(left, right) : add(left, right);
  }

  /** The same with a sign that changes, which keeps the pre-adder in LUTs. */
  eitherOperand(scope: Scope, first: Signal, second: Signal, subtracts: Signal): Signal {
    return addTerm(scope, 'operand', this.#padded(first), {
      signal: this.#padded(second),
      negate: subtracts,
    });
  }

  /** A power of two stays visible: that product is only wiring, and needs no block. */
  timesConstant(operand: Signal, weight: bigint): Signal {
    if (!this.#hiddenZero || weight % 2n !== 0n || isPlainShift(weight))
      return multiply(operand, constant(weight));
    const factor = concat([this.#hiddenZero, constant(weight >> 1n)]);
    return narrow(multiply(operand, factor), scaleRange(operand.range, weight));
  }

  unpadded(total: Signal): Signal {
    return shiftRight(total, this.padding);
  }

  #padded(sample: Signal): Signal {
    if (this.padding === 0 || !this.#hiddenZero) return sample;
    const padded = concat([bits(this.#hiddenZero, 0, this.padding), sample]);
    return narrow(padded, shiftRange(sample.range, this.padding));
  }
}

/** The packing for cells that multiply these operands by these weights, or by any that a reload brings. */
export function packingFor(
  scope: Scope,
  { spec, target }: Request<FilterShape>,
  operands: readonly Operand[],
  weights: readonly bigint[],
): Packing {
  const pairs = operands.filter(({ second }) => second !== undefined);
  const preadds = pairs.length > 0 && pairs.every(({ subtract }) => !subtract);
  const widest = spec.reloadFormat ? [rangeOf(spec.reloadFormat).min] : weights;
  return new Packing(scope, target, spec.input, widest, preadds);
}
