import { at, InputError, times } from '@tapwright/core';

export interface Read {
  /** The output lane, from 0. */
  readonly output: number;
  readonly cycle: number;
}

/** A value that is on an input lane in one cycle, and is wanted in the same or later ones. */
export interface Word {
  /** The input lane, from 0. */
  readonly input: number;
  readonly written: number;
  readonly reads: readonly Read[];
}

/** The words of one iteration. Iteration `k` does the same, `k * period` cycles later. */
export interface Schedule {
  readonly period: number;
  readonly words: readonly Word[];
}

export interface Lifetimes {
  /** For each word, the cycles that it spends in storage. */
  readonly lifetimes: readonly number[];
  /** For each slot of the period, the words in storage, over all iterations. */
  readonly live: readonly number[];
  /** The fewest registers that can hold them. */
  readonly registers: number;
}

const LAST_CYCLE = 2 ** 18;

export function requireCount(what: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least && value <= LAST_CYCLE) return;
  throw new InputError(
    `${what} is ${value}, but it must be a whole number, ${least} to ${LAST_CYCLE}.`,
  );
}

export function lastRead({ written, reads }: Word): number {
  return reads.reduce((last, { cycle }) => Math.max(last, cycle), written);
}

/** A word occupies storage from the cycle after it is written, to its last read. */
export function lifetimeOf(word: Word): number {
  return lastRead(word) - word.written;
}

export function lastCycle({ words }: Schedule): number {
  return words.reduce((last, word) => Math.max(last, lastRead(word)), 0);
}

export function inputCount({ words }: Schedule): number {
  return words.reduce((count, { input }) => Math.max(count, input + 1), 1);
}

export function outputCount({ words }: Schedule): number {
  const reads = words.flatMap((word) => word.reads);
  return reads.reduce((count, { output }) => Math.max(count, output + 1), 1);
}

/** Says which two words need one lane in the same slot of the period, if any do. */
export function laneConflict({ period, words }: Schedule): string | undefined {
  const users = new Map<string, number>();
  for (const [index, { input, written, reads }] of words.entries()) {
    const uses = [
      `input ${input} in slot ${written % period}`,
      ...reads.map(({ output, cycle }) => `output ${output} in slot ${cycle % period}`),
    ];
    for (const use of uses) {
      if (users.has(use)) return `Words ${users.get(use)} and ${index} both use ${use}.`;
      users.set(use, index);
    }
  }
  return undefined;
}

export function requireValid(schedule: Schedule): void {
  requireCount('The period', schedule.period, 1);
  schedule.words.forEach(({ input, written, reads }, index) => {
    requireCount(`The input of word ${index}`, input, 0);
    requireCount(`The cycle in which word ${index} is written`, written, 0);
    for (const { output, cycle } of reads) {
      requireCount(`The output of word ${index}`, output, 0);
      requireCount(`The cycle in which word ${index} is read`, cycle, written);
    }
  });
  const conflict = laneConflict(schedule);
  if (conflict) throw new InputError(`${conflict} Give one of them another lane.`);
}

export function analyseLifetimes(schedule: Schedule): Lifetimes {
  requireValid(schedule);
  const { period, words } = schedule;
  // Each slot's count differs from the one before by the words that come and go between them.
  const changes = times(period, () => 0);
  let count = 0;
  for (const word of words) {
    const [written, last] = [word.written, lastRead(word)];
    count += Math.floor(last / period) - Math.floor(written / period);
    changes[written % period] = at(changes, written % period) + 1;
    changes[last % period] = at(changes, last % period) - 1;
  }
  const live = changes.map((change) => (count += change) - change);
  return {
    lifetimes: words.map(lifetimeOf),
    live,
    registers: live.reduce((most, each) => Math.max(most, each), 0),
  };
}
