import {
  addRanges,
  bits,
  concat,
  constant,
  constantValue,
  hull,
  narrow,
  not,
  scaleRange,
  shiftLeft,
  shiftRange,
  shiftRight,
  signed,
  signedWidth,
  subtract,
  sum,
  wrap,
  xor,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import type { Addend } from './addends.js';

/** A signal as an addend of a pipelined sum. */
export interface TimedTerm extends Addend {
  readonly signal: Signal;
}

export function timedTerm(signal: Signal, options: Partial<Addend> = {}): TimedTerm {
  return { shift: 0, negate: false, stage: 0, depth: 0, ...options, signal };
}

/** The product of two signs, each fixed or carried by a bit. */
export function combineSigns(first: boolean | Signal, second: boolean | Signal): boolean | Signal {
  if (typeof first !== 'boolean') {
    return typeof second === 'boolean' ? combineSigns(second, first) : xor(first, second);
  }
  if (typeof second === 'boolean') return first !== second;
  return first ? not(second) : second;
}

type SignedTerm = Pick<TimedTerm, 'signal' | 'negate'> & { readonly shift?: number };

/** The values that a term can add to a sum. */
export function termRange({ signal, shift = 0, negate }: SignedTerm): Range {
  const range = shiftRange(signal.range, shift);
  if (negate === false) return range;
  return negate === true ? scaleRange(range, -1n) : hull([range, scaleRange(range, -1n)]);
}

/**
 * `left` plus a term whose sign may vary. That takes one LUT a bit, half of the usual forms, as a
 * subtraction with a borrow: `a + b` is `a - ~b - 1`, and the borrow rides in an extra low bit.
 * Synthesis then feeds the carry chain from `a`, and folds the inversion into the same LUT.
 */
export function addTerm(scope: Scope, name: string, left: Signal, term: SignedTerm): Signal {
  const { signal, shift = 0, negate } = term;
  if (typeof negate === 'boolean') return sum([left, { signal, shift, negate }]);
  const fixed = constantValue(negate);
  if (fixed !== undefined) return sum([left, { signal, shift, negate: fixed === 1n }]);

  const adding = scope.named(`${name}_adds`, not(negate));
  const format = signed(signedWidth([signal.range.min, signal.range.max]));
  const operand = wrap(
    xor(bits(signal, 0, format.width), bits(wrap(adding, signed(1)), 0, format.width)),
    format,
  );
  const difference = subtract(shiftLeft(shiftRight(left, shift), 1), concat([adding, operand]));
  const upper = shiftRight(scope.wire(`${name}_with_borrow`, difference), 1);
  const whole = shift > 0 ? concat([bits(left, 0, shift), upper]) : upper;
  return narrow(whole, addRanges([left.range, termRange(term)]));
}

/** The value that a term stands for. A sign that is still open costs an adder here. */
export function resolveTerm(scope: Scope, name: string, term: SignedTerm): Signal {
  const { signal, shift = 0, negate } = term;
  if (typeof negate === 'boolean') return shiftLeft(sum([{ signal, negate }]), shift);
  return shiftLeft(addTerm(scope, name, constant(0), { signal, negate }), shift);
}
