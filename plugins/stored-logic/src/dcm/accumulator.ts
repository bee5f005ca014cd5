import { addTerm, termRange, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { collectDigits } from '@tapwright/blocks/storage';
import {
  addRanges,
  at,
  bits,
  concat,
  constant,
  formatOf,
  groupBy,
  hull,
  narrow,
  select,
  shiftRange,
  shiftRight,
  wrap,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import type { Position } from './position.js';

/** Bits that are finished, and leave the accumulator as it shifts for a step. */
interface Spill {
  readonly step: number;
  readonly offset: number;
  readonly width: number;
}

/** Bits below the word, so that a shift to the right never loses what a later step would add to. */
function guardBitsFor(weights: readonly number[]): number {
  return Math.max(...weights.map((weight, step) => weight - Math.min(...weights.slice(step))));
}

/** `units` has the weight of the accumulator's lowest bit on each step. */
function spillsOf(units: readonly number[]): Spill[] {
  let finished = 0;
  return units.flatMap((unit, step) => {
    if (unit <= finished) return [];
    const spill = { step, offset: finished - at(units, step - 1), width: unit - finished };
    finished = unit;
    return spill;
  });
}

function rangeOver(shifts: readonly number[], addend: Range): Range {
  const ranges = [addend];
  for (const shift of shifts) ranges.push(addRanges([shiftRange(at(ranges, -1), -shift), addend]));
  return hull(ranges);
}

/** Catches the spills, with a shift register for each kind. Gives them lowest first. */
function catchSpills(
  scope: Scope,
  acc: Signal,
  spills: readonly Spill[],
  position: Position,
  stage: number,
): Signal[] {
  const kinds = groupBy(spills, ({ offset, width }) => `${offset},${width}`);
  const caught = new Map<Spill, Signal>();
  [...kinds.values()].forEach((alike, kind) => {
    const name = kinds.size > 1 ? `acc_low${kind}` : 'acc_low';
    const { offset, width, step: first } = at(alike, 0);
    // Whatever enters before the first spill is pushed out again.
    const catches = position.decode(`${name}_catches`, (_, index) =>
      index < first ? undefined : alike.some(({ step }) => step === index),
    );
    const moving = scope.when(`${name}_moves`, catches(stage));
    const low = collectDigits(moving, name, bits(acc, offset, width), alike.length);
    alike.forEach((spill, index) => caught.set(spill, bits(low, index * width, width)));
  });
  return spills.map((spill) => caught.get(spill) as Signal);
}

/**
 * Sums the words of all the steps by their weights. A word always enters at the same bits, and the
 * sum so far shifts to meet it, either way. The total is there on the clock after the last word.
 */
export function shiftingAccumulator(scope: Scope, word: TimedTerm, position: Position): TimedTerm {
  const weights = position.schedule.map(({ weight }) => weight);
  const guardBits = guardBitsFor(weights);
  const shifts = weights.slice(1).map((weight, step) => weight - at(weights, step));
  const addend = { ...word, shift: guardBits };
  const range = rangeOver(shifts, termRange(addend));
  const acc = scope.declareRegister('acc', range);

  const kinds = [...new Set(shifts)];
  const move = position.decode(kinds.length > 1 ? 'acc_move' : 'acc_clears', (_, index) =>
    index === 0 ? kinds.length : kinds.indexOf(at(shifts, index - 1)),
  );
  const choices = kinds.map((shift) =>
    shift < 0 ? wrap(shiftRight(acc, shift), formatOf(range)) : shiftRight(acc, shift),
  );
  const kept = scope.wire('acc_kept', select(move(word.stage), [...choices, constant(0)]));
  acc.drive(narrow(addTerm(scope, 'acc', kept, addend), range));

  const spills = spillsOf(weights.map((weight) => weight - guardBits));
  const low = catchSpills(scope, acc, spills, position, word.stage);
  return timedTerm(scope.named('acc_total', concat([...low, acc])), {
    shift: word.shift,
    stage: word.stage + 1,
  });
}
