import { CircuitError } from '../errors.js';
import { at } from '../lists.js';
import {
  addRanges,
  formatOf,
  hull,
  rangeOf,
  rangeOfValues,
  scaleRange,
  shiftRange,
  unsigned,
  wrapValue,
} from '../range.js';
import type { Format, Range } from '../range.js';
import { draftOf, expression, labelOf, requireBit } from './draft.js';
import type { Signal, SumTerm } from './types.js';

const BIT: Range = { min: 0n, max: 1n };

/** An operand of `sum`: `signal * 2^shift`, perhaps negated. */
export interface Term {
  readonly signal: Signal;
  readonly shift?: number;
  readonly negate?: boolean;
}

export function constant(value: bigint | number): Signal {
  const exact = BigInt(value);
  return expression({ op: 'constant', value: exact }, { min: exact, max: exact });
}

/** The value of a constant expression, or `undefined` for any other signal. */
export function constantValue(signal: Signal): bigint | undefined {
  const { operation } = draftOf(signal);
  return operation?.op === 'constant' ? operation.value : undefined;
}

function termRange({ signal, shift, negate }: SumTerm<Signal>): Range {
  return scaleRange(shiftRange(signal.range, shift), negate ? -1n : 1n);
}

/** The exact sum of the terms and of a carry bit. */
export function sum(terms: readonly (Signal | Term)[], carry?: Signal): Signal {
  if (terms.length === 0) throw new CircuitError('A sum needs at least one term.');
  const operands = terms.map((term): SumTerm<Signal> => {
    const { signal, shift = 0, negate = false }: Term = 'signal' in term ? term : { signal: term };
    if (shift < 0) throw new CircuitError(`A sum would lose the low bits of ${labelOf(signal)}.`);
    return { signal, shift, negate };
  });
  if (carry) requireBit(carry, 'A carry');
  const first = at(operands, 0);
  if (operands.length === 1 && !first.negate && !carry) {
    return shiftLeft(first.signal, first.shift);
  }
  const range = addRanges([...operands.map(termRange), ...(carry ? [carry.range] : [])]);
  return expression({ op: 'sum', terms: operands, carry }, range);
}

export function add(left: Signal, right: Signal): Signal {
  return sum([left, right]);
}

export function subtract(left: Signal, right: Signal): Signal {
  return sum([left, { signal: right, negate: true }]);
}

export function multiply(left: Signal, right: Signal): Signal {
  const range = hull([
    scaleRange(left.range, right.range.min),
    scaleRange(left.range, right.range.max),
  ]);
  return expression({ op: 'multiply', left, right }, range);
}

function bitwise(op: 'and' | 'or' | 'xor', operands: readonly Signal[]): Signal {
  const format = formatOf(hull(operands.map(rangeOf)));
  const neutral = op === 'and' ? wrapValue(-1n, format) : 0n;
  const decisive = op === 'xor' ? undefined : wrapValue(~neutral, format);
  if (decisive !== undefined && operands.some((operand) => constantValue(operand) === decisive)) {
    return wrap(constant(decisive), format);
  }
  const effective = operands.filter((operand) => constantValue(operand) !== neutral);
  if (effective.length < 2) return wrap(effective[0] ?? at(operands, 0), format);
  return expression({ op, operands: effective }, rangeOf(format));
}

/** Bitwise, like `or` and `xor`. Narrower operands are extended by their sign. */
export function and(...operands: readonly Signal[]): Signal {
  return bitwise('and', operands);
}

export function or(...operands: readonly Signal[]): Signal {
  return bitwise('or', operands);
}

export function xor(...operands: readonly Signal[]): Signal {
  const areFlags = operands.every(({ width, signed }) => width === 1 && !signed);
  const ones = areFlags ? operands.filter((operand) => constantValue(operand) === 1n) : [];
  if (ones.length === 0) return bitwise('xor', operands);
  const rest = bitwise('xor', [constant(0), ...operands.filter((each) => !ones.includes(each))]);
  return ones.length % 2 === 1 ? not(rest) : rest;
}

/** Inverts every bit, keeping the format. */
export function not(source: Signal): Signal {
  const value = constantValue(source);
  if (value !== undefined) return wrap(constant(~value), source);
  const { operation } = draftOf(source);
  if (operation?.op === 'not') return wrap(operation.source, source);
  return expression({ op: 'not', source }, rangeOf(source));
}

export function equal(left: Signal, right: Signal): Signal {
  return expression({ op: 'equal', left, right }, BIT);
}

export function less(left: Signal, right: Signal): Signal {
  // Lint tools flag a comparison whose outcome the formats decide.
  const [lower, upper] = [possibleValues(left), possibleValues(right)];
  if (lower.max < upper.min) return constant(1);
  if (lower.min >= upper.max) return constant(0);
  return expression({ op: 'less', left, right }, BIT);
}

function possibleValues(signal: Signal): Range {
  const value = constantValue(signal);
  return value === undefined ? rangeOf(signal) : rangeOfValues([value]);
}

/** A multiplexer: `choices[selector]`. */
export function select(selector: Signal, choices: readonly Signal[]): Signal {
  const { min, max } = selector.range;
  if (min < 0n || max >= choices.length) {
    throw new CircuitError(
      `${labelOf(selector)} spans ${min} to ${max}, but selects among ${choices.length} choices.`,
    );
  }
  const fixed = constantValue(selector);
  if (fixed !== undefined) return at(choices, Number(fixed));
  const reachable = choices.slice(0, Number(max) + 1);
  if (new Set(reachable).size === 1) return at(reachable, 0);
  const range = hull(reachable.map((choice) => choice.range));
  return expression({ op: 'select', selector, choices: reachable }, range);
}

/** `condition ? whenHigh : whenLow`. */
export function mux(condition: Signal, whenHigh: Signal, whenLow: Signal): Signal {
  requireBit(condition, 'A condition');
  return select(condition, [whenLow, whenHigh]);
}

function slice(source: Signal, offset: number, range: Range): Signal {
  if (offset === 0 && range.min === source.range.min && range.max === source.range.max) {
    return source;
  }
  const value = constantValue(source);
  if (value === undefined) return expression({ op: 'slice', source, offset }, range);
  const sliced = wrapValue(value >> BigInt(offset), formatOf(range));
  return expression({ op: 'constant', value: sliced }, range);
}

export function shiftLeft(source: Signal, count: number): Signal {
  return slice(source, -count, shiftRange(source.range, count));
}

/** Drops low bits, which rounds down. */
export function shiftRight(source: Signal, count: number): Signal {
  return slice(source, count, shiftRange(source.range, -count));
}

/** `width` bits from `offset` up, as an unsigned word. Bits above the source are its sign. */
export function bits(source: Signal, offset: number, width: number): Signal {
  return slice(source, offset, rangeOf(unsigned(width)));
}

export function bit(source: Signal, index: number): Signal {
  return bits(source, index, 1);
}

/** The low bits read in another format. This extends too. */
export function wrap(source: Signal, format: Format): Signal {
  return slice(source, 0, rangeOf(format));
}

/**
 * Gives a signal the range that its builder knows it to have whenever it matters, where the
 * operators cannot tell: `8x - x` is no wider than `7x`. Verification tests the promise.
 */
export function narrow(source: Signal, range: Range): Signal {
  return slice(source, 0, range);
}

/** The bits of the parts side by side, the first lowest. The last gives the sign. */
export function concat(parts: readonly Signal[]): Signal {
  const top = at(parts, -1);
  if (parts.length === 1) return top;
  const width = parts.reduce((all, part) => all + part.width, 0);
  return expression({ op: 'concat', parts }, rangeOf({ width, signed: top.signed }));
}

/** Whether only wiring lies between a signal and registers or constants. */
export function isRegistered(signal: Signal): boolean {
  const { operation } = draftOf(signal);
  if (operation?.op === 'slice') return isRegistered(operation.source);
  if (operation?.op === 'concat') return operation.parts.every(isRegistered);
  return operation?.op === 'register' || operation?.op === 'constant';
}
