import { repeated, termRange } from '@tapwright/blocks';
import type { Adder } from '@tapwright/blocks';
import {
  addRanges,
  and,
  at,
  bit,
  bits,
  concat,
  constant,
  formatOf,
  narrow,
  not,
  shiftLeft,
  times,
  wrap,
  xor,
} from '@tapwright/core';
import type { Signal } from '@tapwright/core';

const GROUP_BITS = 4;

function nand(...operands: readonly Signal[]): Signal {
  return not(and(...operands));
}

/**
 * An adder in gates. Every carry of a four-bit group is two levels of NAND from the carry into the
 * group, and the groups form a chain.
 */
export const lookAheadAdder: Adder = (outer, name, left, term) => {
  const scope = outer.prefixed(name);
  const range = addRanges([left.range, termRange(term)]);
  const format = formatOf(range);
  const { width } = format;
  const subtracts = typeof term.negate === 'boolean' ? constant(Number(term.negate)) : term.negate;
  const first = bits(left, 0, width);
  const operand = bits(shiftLeft(term.signal, term.shift ?? 0), 0, width);
  const second = term.negate === true ? not(operand) : xor(operand, repeated(subtracts, width));
  const generates = scope.wire('generate', and(first, second));
  const propagates = scope.wire('propagate', xor(first, second));

  const carries = [subtracts];
  for (let top = 1; top < width; top++) {
    const start = Math.floor((top - 1) / GROUP_BITS) * GROUP_BITS;
    const sources = [at(carries, start), ...times(top - start, (k) => bit(generates, start + k))];
    const ways = sources.map((source, k) =>
      nand(source, ...times(top - start - k, (step) => bit(propagates, start + k + step))),
    );
    carries.push(scope.named(`carry${top}`, nand(...ways)));
  }
  return narrow(wrap(xor(propagates, concat(carries)), format), range);
};
