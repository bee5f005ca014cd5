import { timingAfter } from './addends.js';
import type { Addend, Arithmetic } from './addends.js';
import { ADDERS_PER_STAGE } from './pipelining.js';
import type { Pipelining } from './pipelining.js';

/** A signal that is only imagined. */
interface Wire {
  /** A bound on its magnitude. */
  readonly peak: number;
  readonly width: number;
  /** The last stage that its delay registers reach so far. */
  heldUntil: number;
}

export interface TalliedTerm extends Addend {
  readonly wire: Wire;
  readonly negate: boolean;
}

/** A flip-flop's worth in LUTs. Most come free with the LUT before them, but all need routing. */
const REGISTER_BIT_COST = 0.2;

/** Counts what `Adders` would build, fast enough to try thousands of graphs. */
export class Tally implements Arithmetic<TalliedTerm> {
  adders = 0;
  adderBits = 0;
  registerBits = 0;
  readonly #addersPerStage: number;

  constructor(pipelining: Pipelining) {
    this.#addersPerStage = ADDERS_PER_STAGE[pipelining];
  }

  /** In LUTs. */
  get area(): number {
    return this.adderBits + REGISTER_BIT_COST * this.registerBits;
  }

  term(peak: number, shift: number, negate: boolean, stage: number, depth: number): TalliedTerm {
    const wire = { peak, width: Math.ceil(Math.log2(peak)) + 1, heldUntil: stage };
    return { wire, shift, negate, stage, depth };
  }

  widthOf({ wire }: TalliedTerm): number {
    return wire.width;
  }

  scaled(
    { wire, shift, negate, stage, depth }: TalliedTerm,
    more: number,
    flip: boolean,
  ): TalliedTerm {
    return { wire, shift: shift + more, negate: negate !== flip, stage, depth };
  }

  add(_name: () => string, base: TalliedTerm, others: readonly TalliedTerm[]): TalliedTerm {
    const operands = [base, ...others];
    const { operandStage, stage, depth } = timingAfter(operands, this.#addersPerStage);
    let [lowest, top] = [base.shift, base.shift + base.wire.width];
    for (const { wire, shift, negate } of others) {
      lowest = Math.min(lowest, shift);
      top = Math.max(top, shift + wire.width);
      // A subtrahend's low bits must be negated even where the base has none.
      const start = negate === base.negate ? Math.max(base.shift, shift) : shift;
      this.adderBits += Math.max(1, top - start);
      this.adders += 1;
    }
    let peak = 0;
    for (const operand of operands) {
      this.hold(operand, operandStage);
      peak += operand.wire.peak * 2 ** (operand.shift - lowest);
    }
    const result = this.term(peak, lowest, base.negate, stage, depth);
    if (stage > operandStage) this.registerBits += result.wire.width;
    return result;
  }

  /** Counts the registers that keep a term until a stage. */
  hold({ wire }: TalliedTerm, stage: number): void {
    if (stage <= wire.heldUntil) return;
    this.registerBits += (stage - wire.heldUntil) * wire.width;
    wire.heldUntil = stage;
  }

  /** Counts the negation that a result with a minus sign still needs. */
  resolve({ wire, negate }: TalliedTerm): void {
    if (!negate) return;
    this.adders += 0.5;
    this.adderBits += wire.width;
    this.registerBits += wire.width;
  }
}
