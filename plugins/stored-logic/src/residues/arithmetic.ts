import {
  Adders,
  chunkWidths,
  splitWord,
  staged,
  sumTree,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { Pipelining, TimedTerm } from '@tapwright/blocks/arithmetic';
import { Tables } from '@tapwright/blocks/storage';
import {
  add,
  at,
  bit,
  bitLength,
  bits,
  constant,
  contains,
  isPlainShift,
  mux,
  narrow,
  subtract,
} from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';
import { mod } from './numbers.js';

/** Tables and pipelined adders modulo one number. Its terms have neither shift nor sign. */
export class Modulo {
  readonly modulus: bigint;
  readonly #scope: Scope;
  readonly #tables: Tables;
  readonly #adders: Adders;
  readonly #pipeline: Pipelining;
  readonly #target: Target;

  constructor(scope: Scope, modulus: bigint, { pipeline, target }: Style) {
    this.modulus = modulus;
    this.#scope = scope;
    this.#tables = new Tables(scope);
    this.#adders = new Adders(scope, pipeline);
    this.#pipeline = pipeline;
    this.#target = target;
  }

  /** A function of some terms, reduced. Early terms wait in registers. */
  lookUp(
    name: string,
    operands: readonly TimedTerm[],
    compute: (...operands: bigint[]) => bigint,
  ): TimedTerm {
    const stage = Math.max(...operands.map((term) => term.stage));
    const address = operands.map((term) => this.#adders.delay(term, stage).signal);
    const signal = this.#tables.read(`${name}_table`, address, (...values) =>
      mod(compute(...values), this.modulus),
    );
    return this.hold(name, signal, stage);
  }

  /** The residue of any word, from a table for each chunk of it. */
  reduce(name: string, word: TimedTerm): TimedTerm {
    const { signal, stage } = word;
    if (contains({ min: 0n, max: this.modulus - 1n }, signal.range)) return word;
    if (isPlainShift(this.modulus)) return { ...word, signal: this.#lowBits(signal) };
    const chunks = splitWord(signal, chunkWidths(signal.width, this.#target.lutInputs), stage);
    const residues = chunks.map(({ shift, ...chunk }, index) =>
      this.lookUp(
        chunks.length > 1 ? `${name}_chunk${index}` : name,
        [{ ...chunk, shift: 0 }],
        (value) => value << BigInt(shift),
      ),
    );
    return this.sum(name, residues);
  }

  /** A tree of modular adders. */
  sum(name: string, residues: readonly TimedTerm[]): TimedTerm {
    const addPair = (
      label: () => string,
      base: TimedTerm,
      others: readonly TimedTerm[],
    ): TimedTerm => {
      const stage = Math.max(base.stage, at(others, 0).stage);
      const [a, b] = [base, at(others, 0)].map(
        (term) => this.#adders.delay(term, stage).signal,
      ) as [Signal, Signal];
      return this.hold(label(), this.add(label(), a, b), stage);
    };
    return sumTree({ widthOf: () => 1, scaled: (term) => term, add: addPair }, name, residues);
  }

  /** One modular adder, without a register. A small sum is reduced by a table, which takes fewer LUTs. */
  add(name: string, a: Signal, b: Signal): Signal {
    const { modulus } = this;
    if (isPlainShift(modulus)) return this.#lowBits(add(a, b));
    const whole = this.#scope.wire(`${name}_whole`, add(a, b));
    if (whole.range.max < modulus) return whole;
    if (whole.width <= this.#target.lutInputs) {
      return this.#tables.read(
        `reduce${whole.width}_mod${modulus}`,
        [whole],
        (value) => value % modulus,
      );
    }
    const less = this.#scope.wire(`${name}_less`, subtract(whole, constant(modulus)));
    return narrow(mux(bit(less, less.width), whole, less), { min: 0n, max: modulus - 1n });
  }

  hold(name: string, signal: Signal, stage: number): TimedTerm {
    return staged(this.#scope, name, timedTerm(signal, { stage }), this.#pipeline);
  }

  #lowBits(word: Signal): Signal {
    return bits(word, 0, bitLength(this.modulus - 1n));
  }
}

export interface Style {
  readonly pipeline: Pipelining;
  readonly target: Target;
}
