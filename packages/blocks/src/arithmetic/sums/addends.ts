import { at, chunks } from '@tapwright/core';
import type { Signal } from '@tapwright/core';

/**
 * A value on its way into a sum. Its shift and sign stay symbolic until an adder absorbs them, as
 * neither costs anything there.
 */
export interface Addend {
  readonly shift: number;
  /** Fixed, or carried by a bit. */
  readonly negate: boolean | Signal;
  /** The pipeline stage at which it is valid. */
  readonly stage: number;
  /** The adders that it has passed since the last register. */
  readonly depth: number;
}

/** Something that adds: hardware, or only the estimate of its cost. Both build the same trees. */
export interface Arithmetic<Value extends Addend> {
  widthOf(value: Value): number;
  /** The value times `2^shift`, and perhaps negated. */
  scaled(value: Value, shift: number, negate: boolean): Value;
  /**
   * One adder, which computes `base ± others`, never `-base ± others`: the result keeps the sign of
   * `base`. Early operands wait in registers.
   */
  add(name: () => string, base: Value, others: readonly Value[]): Value;
}

export interface TreeOptions {
  /** The operands of one adder. By default, 2. */
  readonly arity?: 2 | 3;
  /** Avoids a negative result, if any term is positive. For a sum that no later adder takes. */
  readonly positive?: boolean;
}

/** The stage and depth of an adder's result. */
export function timingAfter(
  operands: readonly Addend[],
  addersPerStage: number,
): { operandStage: number; stage: number; depth: number } {
  const { stage, depth } = operands.reduce((latest, each) =>
    compareTimes(each, latest) > 0 ? each : latest,
  );
  if (depth + 1 < addersPerStage) return { operandStage: stage, stage, depth: depth + 1 };
  return { operandStage: stage, stage: stage + 1, depth: 0 };
}

function compareTimes(a: Addend, b: Addend): number {
  return a.stage - b.stage || a.depth - b.depth;
}

/** Low bits that only the base has are wires, so the best base is the lowest term of fixed sign. */
function compareAsBase(a: Addend, b: Addend): number {
  const varies = ({ negate }: Addend): number => Number(typeof negate !== 'boolean');
  return (
    varies(a) - varies(b) ||
    a.shift - b.shift ||
    Number(a.negate === true) - Number(b.negate === true)
  );
}

function bestBase<Value extends Addend>(terms: readonly Value[]): Value {
  return terms.reduce((best, each) => (compareAsBase(each, best) < 0 ? each : best));
}

/**
 * Adds terms in a tree of least depth. Whatever is ready is added at once, each with the neighbour
 * whose top bit is nearest, since an adder spans from the higher low bit to the higher top bit.
 * The widest takes an incomplete branch. The root is named `name`, the others `name_1` onwards.
 */
export function sumTree<Value extends Addend>(
  arithmetic: Arithmetic<Value>,
  name: string,
  terms: readonly Value[],
  { arity = 2, positive = false }: TreeOptions = {},
): Value {
  const topBit = (term: Value): number => term.shift + arithmetic.widthOf(term);
  const positives = positive ? terms.filter(({ negate }) => negate === false) : [];
  // This term is the base of every adder on its way to the root, which hands its sign down.
  let anchor = positives.length > 0 ? bestBase(positives) : undefined;
  let pending = [...terms];
  let count = 0;

  while (pending.length > 1) {
    const now = at(pending.sort(compareTimes), 1);
    const ready = pending.filter((term) => compareTimes(term, now) <= 0);
    const isRoot = pending.length <= arity && ready.length === pending.length;
    pending = pending.slice(ready.length);
    ready.sort((a, b) => topBit(a) - topBit(b) || a.shift - b.shift);
    for (const operands of chunks(ready, arity)) {
      const base = anchor && operands.includes(anchor) ? anchor : bestBase(operands);
      const others = operands.toSpliced(operands.indexOf(base), 1);
      const index = others.length > 0 ? ++count : count;
      const label = (): string => (isRoot ? name : `${name}_${index}`);
      const result = others.length > 0 ? arithmetic.add(label, base, others) : base;
      if (base === anchor) anchor = result;
      pending.push(result);
    }
  }
  return at(pending, 0);
}
