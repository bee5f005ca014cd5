import { at, InputError, times } from '@tapwright/core';
import { fixedAllocation } from './allocation.js';
import type { Allocation, Move } from './allocation.js';
import { analyseLifetimes, inputCount, lastCycle, lastRead } from './schedule.js';
import type { Schedule } from './schedule.js';
import { Cells } from './cells.js';

/** Every word's moves along a chain of registers, unless some word finds no way back into it. */
function movesOnChain(schedule: Schedule, registers: number): Move[][] | undefined {
  const cells = new Cells(registers, schedule.period);
  const words = schedule.words.map((word) => ({ end: lastRead(word), moves: [] as Move[] }));
  type Traveller = (typeof words)[number];
  const stepsOf = ({ end }: Traveller, start: Move): number =>
    Math.min(end - start.cycle, registers - start.register);
  const isClear = (word: Traveller, start: Move): boolean => {
    for (let step = 0; step < stepsOf(word, start); step++) {
      if (!cells.isFree(start.register + step, start.cycle + step + 1)) return false;
    }
    return true;
  };

  /** By cycle: the word that is in the last register then, and lives on. */
  const overflowing = new Map<number, Traveller>();
  const advance = (word: Traveller, start: Move): void => {
    const steps = stepsOf(word, start);
    times(steps, (step) => {
      word.moves.push({ cycle: start.cycle + step, register: start.register + step });
      cells.occupy(start.register + step, start.cycle + step + 1);
    });
    if (start.cycle + steps < word.end) overflowing.set(start.cycle + steps, word);
  };
  schedule.words.forEach(({ written }, index) =>
    advance(at(words, index), { cycle: written, register: 0 }),
  );

  const connected = new Set<number>();
  const end = lastCycle(schedule);
  for (let cycle = 0; cycle < end; cycle++) {
    const word = overflowing.get(cycle);
    if (!word) continue;
    const clear = cells.freeIn(cycle + 1).filter((register) => isClear(word, { cycle, register }));
    const register =
      clear.find((each) => connected.has(each)) ??
      clear.findLast((each) => registers - each >= word.end - cycle) ??
      clear[0];
    if (register === undefined) return undefined;
    connected.add(register);
    advance(word, { cycle, register });
  }
  return words.map(({ moves }) => moves);
}

/**
 * Forward-backward allocation: every word moves on every clock, along one chain and from its end
 * back into it. A permutation gets the fewest registers. Other lifetimes may need more.
 */
export function allocateForwardBackward(schedule: Schedule): Allocation {
  const fewest = analyseLifetimes(schedule).registers;
  if (inputCount(schedule) > 1) {
    throw new InputError(
      `There are ${inputCount(schedule)} lanes, but fbra has one chain of registers. Use --arch ra-2d.`,
      'lanes',
    );
  }
  for (let registers = fewest; ; registers++) {
    const moves = movesOnChain(schedule, registers);
    if (moves) return fixedAllocation(schedule, registers, moves);
  }
}
