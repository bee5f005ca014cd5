import { offsetBinary } from '@tapwright/blocks/arithmetic';
import { collectDigits } from '@tapwright/blocks/storage';
import { at, bits, concat, mux, or, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { isBiased, paddedWidth, placeOf } from './slicing.js';
import type { Plan } from './slicing.js';

interface Moves {
  /** The line takes a word. */
  readonly load: Signal;
  /** The line moves on by the digits of one step. */
  readonly shift: Signal;
}

/** The digits of a word in the order in which they are used. */
function inOrderOfUse(scope: Scope, name: string, word: Signal, plan: Plan): Signal {
  const { data } = plan;
  const width = paddedWidth(data);
  const code = isBiased(plan)
    ? scope.wire(`${name}_biased`, offsetBinary(word, width))
    : bits(word, 0, width);
  if (!data.isBlocked) return code;
  const digitsOf = (step: number): Signal[] =>
    times(data.lanes, (lane) => bits(code, placeOf(data, lane, step), data.digitBits));
  return concat(times(data.steps, digitsOf).flat());
}

/**
 * A delay line of words. The newest loads in parallel, and each shifts its digits into the next.
 * Gives the present digits of each word, the newest first. After reset, all the words stand for zero.
 */
export function digitLine(
  scope: Scope,
  name: string,
  word: Signal,
  length: number,
  plan: Plan,
  { load, shift }: Moves,
): Signal[] {
  const { steps } = plan.data;
  const width = paddedWidth(plan.data);
  const stepBits = width / steps;
  const zero = { reset: isBiased(plan) ? 1n << BigInt(width - 1) : 0n };
  const code = inOrderOfUse(scope, name, word, plan);
  const present = (register: Signal): Signal => bits(register, 0, stepBits);

  const isParallel = steps === 1;
  const moving = scope.when(`${name}_moves`, isParallel ? load : shift);
  const head = (
    isParallel ? moving : scope.when(`${name}0_moves`, or(load, shift))
  ).declareRegister(`${name}0`, unsigned(width), zero);
  // What enters the top of the first word is never used, so it needs no multiplexer.
  const rest = width - stepBits;
  head.drive(
    isParallel
      ? code
      : mux(load, code, concat([bits(head, stepBits, rest), bits(code, rest, stepBits)])),
  );

  const words: Signal[] = [head];
  for (let age = 1; age < length; age++) {
    words.push(collectDigits(moving, `${name}${age}`, present(at(words, -1)), steps, zero));
  }
  return words.map(present);
}
