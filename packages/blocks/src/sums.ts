import { at, chunks, constantValue, not, sum, xor } from '@tapwright/core';
import type { Scope, Signal, Term } from '@tapwright/core';

/** A term of a pipelined sum. Its shift and sign stay symbolic until an adder absorbs them. */
export interface TimedTerm extends Required<Term> {
  /** The pipeline stage at which the signal, and a sign that varies, are valid. */
  readonly stage: number;
}

export function timedTerm(signal: Signal, options: Partial<TimedTerm> = {}): TimedTerm {
  return { shift: 0, negate: false, stage: 0, ...options, signal };
}

/** The product of two signs, each fixed or carried by a bit. */
export function combineSigns(first: boolean | Signal, second: boolean | Signal): boolean | Signal {
  if (typeof first !== 'boolean') {
    return typeof second === 'boolean' ? combineSigns(second, first) : xor(first, second);
  }
  if (typeof second === 'boolean') return first !== second;
  return first ? not(second) : second;
}

/** The same term behind a register of that name. */
export function registerTerm(scope: Scope, name: string, term: TimedTerm): TimedTerm {
  const { signal, negate, stage } = term;
  return {
    ...term,
    signal: constantValue(signal) === undefined ? scope.register(name, signal) : signal,
    negate: typeof negate === 'boolean' ? negate : scope.register(`${name}_negate`, negate),
    stage: stage + 1,
  };
}

/** The same term at a later stage. */
export function delayTerm(scope: Scope, name: string, term: TimedTerm, stage: number): TimedTerm {
  let delayed = term;
  while (delayed.stage < stage) {
    delayed = registerTerm(scope, `${name}_d${delayed.stage + 1 - term.stage}`, delayed);
  }
  return delayed;
}

/**
 * One adder for terms of one stage. It computes `a ± b`, never `-a ± b`: the sign of `a` stays with
 * the result for a later adder to absorb, and so does the shift that the terms have in common.
 */
function addTerms(scope: Scope, name: string, terms: TimedTerm[], register: boolean): TimedTerm {
  const base =
    terms.find(({ negate }) => negate === false) ??
    terms.find(({ negate }) => negate === true) ??
    at(terms, 0);
  const shift = Math.min(...terms.map((term) => term.shift));
  const others = terms.filter((term) => term !== base);
  const value = sum([
    { signal: base.signal, shift: base.shift - shift },
    ...others.map((term) => {
      const negate = combineSigns(base.negate, term.negate);
      return {
        signal: term.signal,
        shift: term.shift - shift,
        negate: typeof negate === 'boolean' ? negate : scope.named(`${name}_subtract`, negate),
      };
    }),
  ]);
  const result = { ...base, signal: value, shift };
  return register
    ? registerTerm(scope, name, result)
    : { ...result, signal: scope.wire(name, value) };
}

/** Adds terms in one adder, after delaying the early ones to the stage of the latest. */
export function alignedSum(
  scope: Scope,
  name: string,
  terms: readonly TimedTerm[],
  register: boolean,
): TimedTerm {
  const stage = Math.max(...terms.map((term) => term.stage));
  const aligned = terms.map((term, index) => delayTerm(scope, `${name}_in${index}`, term, stage));
  return addTerms(scope, name, aligned, register);
}

export interface TreeShape {
  /** The operands of one adder. */
  readonly arity: 2 | 3;
  /** Whether each adder has a register behind it. */
  readonly register: boolean;
}

/**
 * A tree of least depth. Terms are sorted by their top bit, so that narrow ones meet first and the
 * widest takes the incomplete branch. Adders are named `name_LEVEL_INDEX`, and the root `name`.
 */
export function sumTree(
  scope: Scope,
  name: string,
  terms: readonly TimedTerm[],
  { arity, register }: TreeShape,
): TimedTerm {
  const topBit = ({ signal, shift }: TimedTerm): number => shift + signal.width;
  let operands = terms.toSorted((a, b) => a.stage - b.stage || topBit(a) - topBit(b));
  for (let level = 1; operands.length > 1; level++) {
    const adders = chunks(operands, arity);
    operands = adders.map((inputs, index) => {
      if (inputs.length === 1) return at(inputs, 0);
      return alignedSum(
        scope,
        adders.length > 1 ? `${name}_${level}_${index}` : name,
        inputs,
        register,
      );
    });
  }
  return at(operands, 0);
}
