import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { isSlot } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { Tables } from '@tapwright/blocks/storage';
import {
  and,
  at,
  bit,
  bits,
  commonShift,
  concat,
  constant,
  constantValue,
  multiply,
  mux,
  narrow,
  not,
  or,
  signed,
  sum,
  times,
  total,
  unsigned,
  wrap,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { CoefficientDigit, FixedCoefficients } from './coefficients.js';

export const BODIES = ['rom', 'rom-mult', 'rom-mult-var', 'arith', 'bit', 'count'] as const;

/** A miniature of the filter, on one digit of the data and one of the coefficients. */
interface Module {
  readonly name: string;
  readonly group: number;
  readonly operands: readonly number[];
  /** Its lane among the coefficients' digits. */
  readonly slice: number;
  /** The present digit of each operand. */
  readonly digits: readonly Signal[];
  /** While this is high, each digit stands for itself less half its range. */
  readonly isOffset: Signal;
}

/** What is inside a module. */
export interface Body {
  module(module: Module): TimedTerm;
  /** Set if it takes a coefficient's sign bit as positive, so that its result must be subtracted. */
  readonly negatesTopSlice?: boolean;
}

function valueOf(digit: bigint, isOffset: bigint, { width }: Signal): bigint {
  return digit - (isOffset << BigInt(width - 1));
}

/** Modules of one kind have the same words, whatever digit of the data they take. */
function kindOf({ slice, isOffset }: Module): string {
  return `slice${slice}${constantValue(isOffset) === 0n ? '' : '_top'}`;
}

/** The sum of the products of some operands of a module, from one table. */
function storedSum(
  tables: Tables,
  name: string,
  module: Module,
  fixed: FixedCoefficients,
): TimedTerm {
  const { operands, slice, digits, isOffset } = module;
  const [steps, sets] = fixed.selectors.map(({ range }) =>
    times(Number(range.max) + 1, BigInt),
  ) as [bigint[], bigint[]];
  const shift = commonShift(
    operands.flatMap((operand) =>
      steps.flatMap((step) => sets.map((set) => fixed.digit(operand, slice, step, set))),
    ),
  );
  const word = tables.read(
    `${name}_${kindOf(module)}`,
    [...digits, isOffset, ...fixed.selectors],
    (...address) => {
      const [offset, step, set] = address.slice(digits.length) as [bigint, bigint, bigint];
      const products = operands.map(
        (operand, index) =>
          valueOf(at(address, index), offset, at(digits, index)) *
          fixed.digit(operand, slice, step, set),
      );
      return total(products) >> BigInt(shift);
    },
  );
  return timedTerm(word, { shift });
}

/** One table, and no adder. */
export function romBody(scope: Scope, fixed: FixedCoefficients, prefix = ''): Body {
  const tables = new Tables(scope);
  return { module: (module) => storedSum(tables, `${prefix}sums${module.group}`, module, fixed) };
}

/** A product for each operand, and adders. */
function multiplying(scope: Scope, productOf: (module: Module, index: number) => TimedTerm): Body {
  return {
    module(module) {
      const products = module.operands.map((operand, index) => {
        const { signal, shift } = productOf(module, index);
        return { signal: scope.named(`${module.name}_tap${operand}`, signal), shift };
      });
      return timedTerm(sum(products));
    },
  };
}

/** Each multiplier is a table of its coefficient's multiples, with a bank for each step and set. */
export function romMultBody(scope: Scope, fixed: FixedCoefficients): Body {
  const tables = new Tables(scope);
  return multiplying(scope, (module, index) => {
    const [operand, digit] = [at(module.operands, index), at(module.digits, index)];
    return storedSum(
      tables,
      `multiples${operand}`,
      { ...module, operands: [operand], digits: [digit] },
      fixed,
    );
  });
}

/** Each multiplier is a multiplication table, so its coefficient can change. */
export function romMultVarBody(
  scope: Scope,
  coefficient: CoefficientDigit,
  sliceBits: number,
): Body {
  const tables = new Tables(scope);
  return multiplying(scope, ({ name: module, operands, digits, slice, isOffset }, index) => {
    const [digit, factor] = [at(digits, index), coefficient(at(operands, index), slice)];
    // The wire keeps a constant from being folded into the words.
    const format = { signed: factor.signed, width: Math.max(factor.width, sliceBits) };
    const address = scope.wire(`${module}_factor${at(operands, index)}`, wrap(factor, format));
    const name = `products_${format.signed ? 's' : 'u'}${format.width}${constantValue(isOffset) === 0n ? '' : '_top'}`;
    return timedTerm(
      tables.read(
        name,
        [digit, address, isOffset],
        (x, h, offset) => valueOf(x, offset, digit) * h,
      ),
    );
  });
}

/** The value that a digit stands for. Taking off half its range inverts the top bit into a sign. */
function digitValue(scope: Scope, name: string, digit: Signal, isOffset: Signal): Signal {
  if (constantValue(isOffset) === 0n) return digit;
  const top = bit(digit, digit.width - 1);
  const sign = scope.named(`${name}_sign`, and(isOffset, not(top)));
  const high =
    constantValue(isOffset) === 1n ? sign : scope.named(`${name}_high`, xor(top, isOffset));
  const low = digit.width > 1 ? [bits(digit, 0, digit.width - 1)] : [];
  const extended = concat([...low, high, wrap(sign, signed(1))]);
  return narrow(extended, { min: -(1n << BigInt(digit.width - 1)), max: digit.range.max });
}

export function arithBody(scope: Scope, coefficient: CoefficientDigit): Body {
  return multiplying(scope, ({ name, operands, digits, slice, isOffset }, index) => {
    const operand = at(operands, index);
    const value = digitValue(scope, `${name}_x${operand}`, at(digits, index), isOffset);
    return timedTerm(multiply(value, coefficient(operand, slice)));
  });
}

/** Three AND gates and a full adder. */
export function bitBody(
  scope: Scope,
  coefficient: CoefficientDigit,
  negatesTopSlice: boolean,
): Body {
  return {
    negatesTopSlice,
    module({ name, operands, digits, slice }) {
      const [a, b = constant(0), c = constant(0)] = operands.map((operand, index) =>
        scope.named(
          `${name}_tap${operand}`,
          and(at(digits, index), bit(coefficient(operand, slice), 0)),
        ),
      ) as [Signal, ...Signal[]];
      return timedTerm(
        operands.length > 1 ? concat([xor(a, b, c), or(and(a, b), and(a, c), and(b, c))]) : a,
      );
    },
  };
}

/** The bits of the data and of the coefficients circulate past one AND gate, whose ones are counted. */
export function countBody(
  scope: Scope,
  coefficient: CoefficientDigit,
  negatesTopSlice: boolean,
  phase: Signal,
): Body {
  const phases = Number(phase.range.max) + 1;
  const loading = new PipelineStage(scope);
  const counting = loading.next;
  const isFirst = loading.wire('is_first_phase', isSlot(phase, 0));
  const circulated = (name: string, loaded: readonly Signal[]): Signal => {
    const ring = scope.declareRegister(name, unsigned(phases));
    const turned = concat(times(phases, (place) => bit(ring, (place + 1) % phases)));
    ring.drive(mux(isFirst(loading), concat(loaded), turned));
    return bit(ring, 0);
  };
  return {
    negatesTopSlice,
    module({ name, operands, digits, slice }) {
      const x = circulated(`${name}_data`, digits);
      const h = circulated(
        `${name}_coefficients`,
        operands.map((operand) => bit(coefficient(operand, slice), 0)),
      );
      const range = { min: 0n, max: BigInt(operands.length) };
      const count = scope.declareRegister(name, range);
      count.drive(narrow(sum([mux(isFirst(counting), constant(0), count)], and(x, h)), range));
      return timedTerm(count, { stage: counting.next.index });
    },
  };
}
