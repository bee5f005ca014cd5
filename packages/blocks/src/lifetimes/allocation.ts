import { at, gcd, times } from '@tapwright/core';
import { lastRead, requireCount } from './schedule.js';
import type { Schedule } from './schedule.js';

/** A word is written into a register, from 0, at the end of a cycle. */
export interface Move {
  readonly cycle: number;
  readonly register: number;
}

/** Which register holds which word, and when. Every allocator gives one. */
export interface Allocation {
  readonly schedule: Schedule;
  readonly registers: number;
  /** For each word, its moves in iteration 0, in order. A word that is not stored has none. */
  readonly moves: readonly (readonly Move[])[];
  /**
   * Every register is in one group. What a register does in one iteration, the next in its group
   * does in the next, and so round. If all iterations are alike, each group is one register.
   */
  readonly groups: readonly (readonly number[])[];
}

/** An allocation that is the same in every iteration. */
export function fixedAllocation(
  schedule: Schedule,
  registers: number,
  moves: Allocation['moves'],
): Allocation {
  return { schedule, registers, moves, groups: times(registers, (register) => [register]) };
}

/** The register writes in each iteration. */
export function countWrites({ moves }: Allocation): number {
  return moves.reduce((sum, { length }) => sum + length, 0);
}

/** The iterations after which an allocation repeats. */
export function countIterations({ groups }: Allocation): bigint {
  const sizes = [...new Set(groups.map(({ length }) => BigInt(length)))];
  return sizes.reduce((multiple, size) => (multiple / gcd(multiple, size)) * size, 1n);
}

/** Gives the register that has a register's part some iterations later, or earlier. */
export function rotationOf(
  groups: Allocation['groups'],
): (register: number, iterations: number) => number {
  const places: { group: readonly number[]; place: number }[] = [];
  for (const group of groups)
    group.forEach((register, place) => (places[register] = { group, place }));
  return (register, iterations) => {
    const home = places[register];
    return home ? at(home.group, (home.place + iterations) % home.group.length) : register;
  };
}

/** A word's time in one register. */
export interface Stay {
  readonly word: number;
  readonly register: number;
  readonly firstCycle: number;
  readonly lastCycle: number;
}

/** The allocation table of one iteration, word by word. */
export function staysOf({ schedule, moves, groups }: Allocation, iteration = 0): Stay[] {
  requireCount('The iteration', iteration, 0);
  const rotate = rotationOf(groups);
  const start = iteration * schedule.period;
  return moves.flatMap((path, word) =>
    path.map(({ cycle, register }, index) => ({
      word,
      register: rotate(register, iteration),
      firstCycle: start + cycle + 1,
      lastCycle: start + (path[index + 1]?.cycle ?? lastRead(at(schedule.words, word))),
    })),
  );
}
