import { constantValue, narrow, shiftRight, sum } from '@tapwright/core';
import type { Scope, Signal, Term } from '@tapwright/core';
import { timingAfter } from './addends.js';
import type { Arithmetic } from './addends.js';
import { combineForms, formRange, withoutCommonShift } from './linear-forms.js';
import type { LinearForm } from './linear-forms.js';
import { ADDERS_PER_STAGE } from './pipelining.js';
import type { Pipelining } from './pipelining.js';
import { addTerm, combineSigns } from './terms.js';
import type { TimedTerm } from './terms.js';

/** `left` plus a term, by logic whose names start with `name`. */
export type Adder = typeof addTerm;

/** Builds pipelined adders in a scope: each exactly as wide as it must be, with shared delays. */
export class Adders implements Arithmetic<TimedTerm> {
  readonly #scope: Scope;
  readonly #addersPerStage: number;
  readonly #adder?: Adder;
  readonly #forms = new Map<Signal, LinearForm>();
  readonly #delayed = new Map<Signal, Signal>();

  /** Without an `adder`, sums are left to synthesis. */
  constructor(scope: Scope, pipelining: Pipelining, adder?: Adder) {
    this.#scope = scope;
    this.#adder = adder;
    this.#addersPerStage = ADDERS_PER_STAGE[pipelining];
  }

  widthOf({ signal }: TimedTerm): number {
    return signal.width;
  }

  scaled(term: TimedTerm, shift: number, negate: boolean): TimedTerm {
    return { ...term, shift: term.shift + shift, negate: combineSigns(term.negate, negate) };
  }

  add(label: () => string, base: TimedTerm, others: readonly TimedTerm[]): TimedTerm {
    const name = label();
    const { operandStage, stage, depth } = timingAfter([base, ...others], this.#addersPerStage);
    const lowest = Math.min(base.shift, ...others.map(({ shift }) => shift));
    const { signal: first, negate } = this.delay(base, operandStage);
    const rest = others.map((term) => {
      const aligned = this.delay(term, operandStage);
      return {
        signal: aligned.signal,
        shift: term.shift - lowest,
        negate: combineSigns(negate, aligned.negate),
      };
    });

    const leading = { signal: first, shift: base.shift - lowest, negate: false };
    const fixed = rest.filter((term): term is Required<Term> => typeof term.negate === 'boolean');
    const varying = rest.filter((term) => typeof term.negate !== 'boolean');
    const terms = [leading, ...fixed];
    const exact = varying.length === 0 ? this.#exactForm(terms) : undefined;
    const adder = this.#adder ?? addTerm;
    const total = (this.#adder ? rest : varying).reduce(
      (left, term) => adder(this.#scope, name, left, term),
      sum(this.#adder ? [leading] : terms),
    );
    const value = exact ? narrow(shiftRight(total, exact.shift), formRange(exact.form)) : total;

    const shift = lowest + (exact?.shift ?? 0);
    const result =
      stage > operandStage
        ? this.register(name, { signal: value, shift, negate, stage: operandStage, depth })
        : { signal: this.#scope.wire(name, value), shift, negate, stage, depth };
    if (exact) this.#forms.set(result.signal, exact.form);
    return result;
  }

  /** The same term behind a register of that name. */
  register(name: string, term: TimedTerm): TimedTerm {
    const { signal, negate, stage } = term;
    return {
      ...term,
      signal: this.#nextStage(signal, name),
      negate: typeof negate === 'boolean' ? negate : this.#nextStage(negate, `${name}_negate`),
      stage: stage + 1,
      depth: 0,
    };
  }

  /** The same term at a later stage. Terms that wait on one signal share their registers. */
  delay(term: TimedTerm, stage: number): TimedTerm {
    let delayed = term;
    while (delayed.stage < stage) {
      const name = `${term.signal.name ?? 'term'}_d${delayed.stage + 1 - term.stage}`;
      delayed = this.register(name, delayed);
    }
    return delayed;
  }

  #nextStage(signal: Signal, name: string): Signal {
    if (constantValue(signal) !== undefined) return signal;
    let register = this.#delayed.get(signal);
    if (!register) {
      register = this.#scope.register(name, signal);
      this.#delayed.set(signal, register);
      this.#forms.set(register, this.#formOf(signal));
    }
    return register;
  }

  #formOf(signal: Signal): LinearForm {
    return this.#forms.get(signal) ?? new Map([[signal, 1n]]);
  }

  #exactForm(terms: readonly Required<Term>[]): { form: LinearForm; shift: number } {
    const parts = terms.map(({ signal, shift, negate }) => ({
      form: this.#formOf(signal),
      factor: (negate ? -1n : 1n) << BigInt(shift),
    }));
    return withoutCommonShift(combineForms(parts));
  }
}
