import {
  fixedAllocation,
  laneConflict,
  lastCycle,
  lastRead,
  lifetimeOf,
  requireValid,
  rotationOf,
  staysOf,
} from '@tapwright/blocks/lifetimes';
import type { Allocation, Schedule } from '@tapwright/blocks/lifetimes';
import { at, groupBy, times } from '@tapwright/core';

/** For each word, its register in each iteration so far. */
type Placements = readonly (readonly number[])[];

/**
 * The thesis's rules, up to a cycle. An arriving word takes the register that it had in the last
 * iteration if that is free. The others, shortest lifetime first, take the lowest free ones.
 */
function placeArrivals(
  { period, words }: Schedule,
  untilCycle: number,
): { placements: Placements; registers: number } {
  const tracked = words.map((word) => ({
    ...word,
    life: lifetimeOf(word),
    placed: [] as number[],
  }));
  const bySlot = groupBy(
    tracked.filter(({ life }) => life > 0).sort((a, b) => a.life - b.life || a.input - b.input),
    ({ written }) => written % period,
  );
  const freedIn = new Map<number, number[]>();
  const free = new Set<number>();
  let registers = 0;

  for (let cycle = 0; cycle <= untilCycle; cycle++) {
    for (const register of freedIn.get(cycle) ?? []) free.add(register);
    const place = ({ life, placed }: (typeof tracked)[number], register: number): void => {
      free.delete(register);
      placed.push(register);
      freedIn.set(cycle + life, [...(freedIn.get(cycle + life) ?? []), register]);
    };
    const arriving = (bySlot.get(cycle % period) ?? []).filter(({ written }) => written <= cycle);
    const isReturning = ({ placed }: (typeof tracked)[number]): boolean =>
      free.has(placed.at(-1) ?? -1);
    const others = [];
    for (const word of arriving) {
      if (isReturning(word)) place(word, at(word.placed, -1));
      else others.push(word);
    }
    const lowestFirst = others.length > 0 ? [...free].sort((a, b) => a - b) : [];
    for (const word of others) place(word, lowestFirst.shift() ?? registers++);
  }
  return { placements: tracked.map(({ placed }) => placed), registers };
}

/** The cycles of a permutation that is partly given. Open chains are closed on themselves. */
function groupsOf(registers: number, successors: ReadonlyMap<number, number>): number[][] {
  const succeeding = new Set(successors.values());
  const all = times(registers, (register) => register);
  const seen = new Set<number>();
  const groups: number[][] = [];
  for (const first of [...all.filter((each) => !succeeding.has(each)), ...all]) {
    const group: number[] = [];
    let register: number | undefined = first;
    for (; register !== undefined && !seen.has(register); register = successors.get(register)) {
      seen.add(register);
      group.push(register);
    }
    if (group.length > 0) groups.push(group);
  }
  return groups;
}

/**
 * Static register allocation: a word is written once, and stays until its last read. The rules run
 * for one period of the steady state. That leaves the same words in permuted registers, and every
 * later iteration repeats the permutation, so the work does not grow with the allocation's period.
 */
export function allocateStatic(schedule: Schedule): Allocation {
  requireValid(schedule);
  const { period, words } = schedule;
  const end = lastCycle(schedule);
  const { placements, registers } = placeArrivals(schedule, end);

  const successors = new Map<number, number>();
  words.forEach((word, index) => {
    const placed = at(placements, index);
    for (let later = 1; later < placed.length; later++) {
      const isLiveAtEnd = lastRead(word) + later * period > end;
      if (isLiveAtEnd) successors.set(at(placed, later - 1), at(placed, later));
    }
  });
  const groups = groupsOf(registers, successors);
  const rotate = rotationOf(groups);
  const moves = placements.map((placed, index) => {
    if (placed.length === 0) return [];
    const register = rotate(at(placed, -1), 1 - placed.length);
    return [{ cycle: at(words, index).written, register }];
  });
  return { schedule, registers, moves, groups };
}

/**
 * The first iteration of static allocation, for every block. It needs no rotation, but its schedule
 * has a longer period: a block cannot start until each register is empty when it is needed.
 */
export function allocateSingleBlock(schedule: Schedule): Allocation {
  requireValid(schedule);
  const alone = allocateStatic({ ...schedule, period: lastCycle(schedule) + 1 });
  let { period } = schedule;
  for (const stays of groupBy(staysOf(alone), ({ register }) => register).values()) {
    const first = Math.min(...stays.map(({ firstCycle }) => firstCycle));
    for (const stay of stays) period = Math.max(period, stay.lastCycle - first + 1);
  }
  while (laneConflict({ ...schedule, period })) period++;
  return fixedAllocation({ ...schedule, period }, alone.registers, alone.moves);
}
