import { chunkWidths, repeated, termRange } from '@tapwright/blocks/arithmetic';
import type { Adder } from '@tapwright/blocks/arithmetic';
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
  total,
  wrap,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

const GROUP_BITS = 4;

function nand(...operands: readonly Signal[]): Signal {
  return not(and(...operands));
}

/**
 * The carry out of every bit. Within a group, each bit sees at once whether a carry starts at or
 * below it, and whether one into the group would reach it. Only the groups form a chain.
 */
function carriesOut(scope: Scope, generates: Signal, propagates: Signal, carryIn: Signal): Signal {
  const { width } = generates;
  const groups = chunkWidths(width, GROUP_BITS);
  const lowestBits = total(groups.map((_, group) => 1n << BigInt(group * GROUP_BITS)));
  const isLowest = bits(constant(lowestBits), 0, width);
  const movedUp = (word: Signal, places: number): Signal => bits(shiftLeft(word, places), 0, width);

  const passes = scope.wire('passes', and(propagates, not(isLowest)));
  const lookAhead = (sources: Signal): Signal => {
    const ways = times(at(groups, 0), (distance) =>
      nand(movedUp(sources, distance), ...times(distance, (step) => movedUp(passes, step))),
    );
    return nand(...ways);
  };
  const made = scope.wire('made', lookAhead(generates));
  const reached = scope.wire('reached', lookAhead(scope.wire('enters', and(propagates, isLowest))));

  const into = [carryIn];
  for (let top = GROUP_BITS - 1; top < width - 1; top += GROUP_BITS) {
    const carry = nand(not(bit(made, top)), nand(bit(reached, top), at(into, -1)));
    into.push(scope.wire(`carry${top + 1}`, carry));
  }
  const entering = concat(groups.map((size, group) => repeated(at(into, group), size)));
  return scope.wire('carries', nand(not(made), nand(reached, entering)));
}

/** An adder in gates: look-ahead groups of four bits, whose carry logic is in NAND form. */
export const lookAheadAdder: Adder = (outer, name, left, term) => {
  const scope = outer.prefixed(name);
  const range = addRanges([left.range, termRange(term)]);
  const format = formatOf(range);
  const { width } = format;
  const subtracts = typeof term.negate === 'boolean' ? constant(Number(term.negate)) : term.negate;
  const first = bits(left, 0, width);
  const operand = bits(shiftLeft(term.signal, term.shift ?? 0), 0, width);
  const inverted = xor(operand, repeated(subtracts, width));
  const second = term.negate === false ? operand : scope.wire('operand', inverted);
  const generates = scope.wire('generates', and(first, second));
  const propagates = scope.wire('propagates', xor(first, second));
  const carries = concat([subtracts, carriesOut(scope, generates, propagates, subtracts)]);
  return narrow(wrap(xor(propagates, bits(carries, 0, width)), format), range);
};
