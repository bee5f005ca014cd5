import { at, times } from '@tapwright/core';
import { byTime, operandIndex } from './operation.js';
import type { Operation, PeriodicFrame } from './operation.js';

/** The array takes a low and a high result of level 1, and then those of a deeper level. */
export const ROUND_CLOCKS = 4;
/** From the time of a result until an element can take it as an operand. */
export const RESULT_CLOCKS = 2;

/** The time of the last result of level 1. After it, the tail is done level by level. */
export function endOfFirstPhase({ length, taps }: PeriodicFrame): number {
  return 2 * (length + taps - 2) - 1;
}

/**
 * The recursive pyramid on a periodic frame whose sample k comes on clock 2k. An operation's time is
 * the clock of its low result in element 0. Element m works on that result m clocks earlier.
 */
export function periodicPyramidSchedule(frame: PeriodicFrame): Operation[] {
  const { length, taps, levels } = frame;
  const end = endOfFirstPhase(frame);
  const done: Operation[][] = [];
  let freeInTail = end + ROUND_CLOCKS / 2;

  const nextInTail = (level: number, index: number): number => {
    const operandsThere = times(taps, (tap) => {
      const operand = at(at(done, level - 2), operandIndex(frame, { level, index }, tap));
      return operand.time + RESULT_CLOCKS + tap;
    });
    const stalls = Math.ceil((Math.max(freeInTail, ...operandsThere) - freeInTail) / ROUND_CLOCKS);
    const time = freeInTail + stalls * ROUND_CLOCKS;
    freeInTail = time + ROUND_CLOCKS;
    return time;
  };

  for (let level = 1; level <= levels; level++) {
    const start = (2 * taps - 1) * (2 ** level - 1);
    done.push(
      times(length / 2 ** level, (index) => {
        const inStep = start + 2 ** (level + 1) * index;
        return { level, index, time: inStep <= end ? inStep : nextInTail(level, index) };
      }),
    );
  }
  return byTime(done.flat());
}
