import { formatOf, hull, rangeOf, times } from '@tapwright/core';
import type { SumTerm } from '@tapwright/core';
import { LIMB_BITS, LIMB_BYTES, limbCount } from './layout.js';
import type { Slot } from './layout.js';
import { assign, fold, limb, window } from './limbs.js';
import { getLocal, I32, I64, i64, load, loadHalf, setLocal, store, storeHalf } from './wasm.js';
import type { Code } from './wasm.js';

const CARRY = 0;
const PARTIAL = 1;
const HALF_BITS = 32;
const HALF_BYTES = 4;

/** A limb of a term, inverted if the term is negated. A carry of one completes the negation. */
function onesComplement(term: SumTerm<Slot>, index: number): Code {
  const bits = window(term.signal, index * LIMB_BITS - term.shift);
  return term.negate ? [bits, i64(-1), I64.xor] : bits;
}

/** A sum whose result has one limb. */
export function shortSum(terms: readonly SumTerm<Slot>[], carry?: Slot): Code {
  const steps = terms.map(({ signal, shift, negate }) => [
    window(signal, -shift),
    negate ? I64.sub : I64.add,
  ]);
  return [carry ? limb(carry, 0) : i64(0), steps];
}

/** Adds term after term into the result's own limbs. */
export function longSumCode(result: Slot, terms: readonly SumTerm<Slot>[], carry?: Slot): Code {
  const start = (index: number): Code => (carry ? limb(carry, index) : i64(0));
  return [
    assign(result, start),
    terms.map((term) => addLongTerm(result, term)),
    assign(result, (index) => limb(result, index)),
  ];
}

function addLongTerm(result: Slot, term: SumTerm<Slot>): Code {
  const overflowed = (sum: Code, addend: Code): Code => [sum, addend, I64.ltUnsigned, I64.extend];
  return [
    setLocal(CARRY, i64(Number(term.negate))),
    times(limbCount(result), (index) => {
      const address = result.address + index * LIMB_BYTES;
      return [
        setLocal(PARTIAL, [onesComplement(term, index), getLocal(CARRY), I64.add]),
        store(address, [load(address), getLocal(PARTIAL), I64.add]),
        setLocal(CARRY, [
          overflowed(getLocal(PARTIAL), getLocal(CARRY)),
          overflowed(load(address), getLocal(PARTIAL)),
          I64.or,
        ]),
      ];
    }),
  ];
}

/** Long products go by 32-bit digits, because WebAssembly has no high half of a 64-bit product. */
export function longProductCode(result: Slot, left: Slot, right: Slot): Code {
  const digits = 2 * limbCount(result);
  const digit = (slot: Slot, index: number): Code => [
    window(slot, index * HALF_BITS),
    i64(2 ** HALF_BITS - 1),
    I64.and,
  ];
  const addRow = (row: number): Code => [
    setLocal(CARRY, i64(0)),
    times(digits - row, (column) => {
      const address = result.address + (row + column) * HALF_BYTES;
      const product = [digit(left, row), digit(right, column), I64.mul];
      return [
        setLocal(PARTIAL, fold([product, loadHalf(address), getLocal(CARRY)], I64.add)),
        storeHalf(address, getLocal(PARTIAL)),
        setLocal(CARRY, [getLocal(PARTIAL), i64(HALF_BITS), I64.shrUnsigned]),
      ];
    }),
  ];
  return [
    assign(result, () => i64(0)),
    times(digits, addRow),
    assign(result, (index) => limb(result, index)),
  ];
}

/** Compares from the lowest limb up: a higher limb decides unless it is equal. */
export function comparison(op: 'equal' | 'less', left: Slot, right: Slot): Code {
  const common = formatOf(hull([rangeOf(left), rangeOf(right)]));
  const count = limbCount(common);
  const compare = (index: number, instruction: number): Code => [
    limb(left, index),
    limb(right, index),
    instruction,
  ];
  const lessAt = (index: number): Code =>
    compare(index, common.signed && index === count - 1 ? I64.ltSigned : I64.ltUnsigned);

  const steps = times(count, (index) => {
    if (index === 0) return op === 'equal' ? compare(0, I64.eq) : lessAt(0);
    const keepIfEqual = [compare(index, I64.eq), I32.and];
    return op === 'equal' ? keepIfEqual : [keepIfEqual, lessAt(index), I32.add];
  });
  return [steps, I64.extend];
}
