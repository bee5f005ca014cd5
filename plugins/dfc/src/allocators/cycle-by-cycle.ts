import {
  analyseLifetimes,
  Cells,
  fixedAllocation,
  inputCount,
  lastCycle,
  lastRead,
} from '@tapwright/blocks/lifetimes';
import type { Allocation, Move, Schedule } from '@tapwright/blocks/lifetimes';
import { at } from '@tapwright/core';
import { allocateStatic } from './static.js';

/** A stored word that needs a register for the next cycle. */
interface Occupant {
  readonly register: number;
  readonly lastRead: number;
}

/** Proposes a word's register for a cycle. The word gets it if it is free. */
type Rule = (word: Occupant, cells: Cells, cycle: number) => number | undefined;

const hold: Rule = ({ register }) => register;
const lowestFree: Rule = (_, cells, cycle) => cells.freeIn(cycle)[0];
const forward =
  (lanes: number): Rule =>
  ({ register }) =>
    register + lanes;

/** A word whose register is claimed steps forward, before the word that is there can hold. */
const walk =
  (lanes: number): Rule =>
  ({ register }, cells, cycle) =>
    cells.isFree(register, cycle) ? undefined : register + lanes;

/** The register that stays free just long enough, or else the one that stays free longest. */
const bestFit: Rule = (word, cells, cycle) => {
  const runs = cells
    .freeIn(cycle)
    .map((register) => ({ register, run: cells.freeRun(register, cycle) }));
  const enough = runs.filter(({ run }) => cycle + run > word.lastRead);
  const ranked =
    enough.length > 0 ? enough.sort((a, b) => a.run - b.run) : runs.sort((a, b) => b.run - a.run);
  return ranked[0]?.register;
};

interface Policy {
  /** The register that a word enters, if no other needs it in that slot. */
  entry(word: number): number;
  /** On each cycle, every word tries the first rule, then those still without a place the next. */
  readonly rules: readonly Rule[];
  readonly earliestDepartureFirst?: boolean;
}

/** The last rule must take any free register. There is one, as no slot has more words than registers. */
function allocateByRules(schedule: Schedule, policy: Policy): Allocation {
  const { registers } = analyseLifetimes(schedule);
  const cells = new Cells(registers, schedule.period);
  const words = schedule.words.map((word, index) => {
    const state = {
      written: word.written,
      lastRead: lastRead(word),
      register: -1,
      moves: [] as Move[],
    };
    if (state.lastRead === state.written) return state;
    const [wanted, cycle] = [policy.entry(index), word.written + 1];
    state.register = cells.isFree(wanted, cycle) ? wanted : at(cells.freeIn(cycle), 0);
    state.moves.push({ cycle: word.written, register: state.register });
    cells.occupy(state.register, cycle);
    return state;
  });
  const inTurn = policy.earliestDepartureFirst
    ? words.toSorted((a, b) => a.lastRead - b.lastRead)
    : words;

  const end = lastCycle(schedule);
  for (let cycle = 1; cycle <= end; cycle++) {
    let unplaced = inTurn.filter((word) => word.written + 1 < cycle && cycle <= word.lastRead);
    for (const rule of policy.rules) {
      unplaced = unplaced.filter((word) => {
        const register = rule(word, cells, cycle);
        if (register === undefined || !cells.isFree(register, cycle)) return true;
        cells.occupy(register, cycle);
        if (register !== word.register) word.moves.push({ cycle: cycle - 1, register });
        word.register = register;
        return false;
      });
    }
  }
  return fixedAllocation(
    schedule,
    registers,
    words.map(({ moves }) => moves),
  );
}

export const EVICTIONS = ['best-fit', 'walk'] as const;
export type Eviction = (typeof EVICTIONS)[number];

/** Each word enters the same home in every iteration, and moves only when the next one claims it. */
export function allocateSemiStatic(
  schedule: Schedule,
  eviction: Eviction = 'best-fit',
): Allocation {
  const homes = allocateStatic(schedule).moves;
  return allocateByRules(schedule, {
    entry: (word) => at(at(homes, word), 0).register,
    rules: eviction === 'walk' ? [walk(inputCount(schedule)), hold, lowestFree] : [hold, bestFit],
    earliestDepartureFirst: true,
  });
}

export const PREFERENCES = ['move', 'hold'] as const;
export type Preference = (typeof PREFERENCES)[number];

/** A pipeline of registers for each input lane, in which a word moves on or waits. */
export function allocateTwoDimensional(
  schedule: Schedule,
  prefer: Preference = 'move',
): Allocation {
  const move = forward(inputCount(schedule));
  return allocateByRules(schedule, {
    entry: (word) => at(schedule.words, word).input,
    rules: prefer === 'move' ? [move, hold, lowestFree] : [hold, move, lowestFree],
  });
}
