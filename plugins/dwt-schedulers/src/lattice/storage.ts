import { bySlot, counter, multiplexer } from '@tapwright/blocks/control';
import { allocateForwardBackward } from '@tapwright/blocks/lifetimes';
import type { Word } from '@tapwright/blocks/lifetimes';
import { delayChain } from '@tapwright/blocks/storage';
import { at, constant, or, shiftRight, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FoldedStorage } from '../endless/folded.js';
import { deeperIndex } from '../endless/pairs.js';
import { wordStore } from '../parts/word-store.js';
import { pyramidSchedule } from '../schedules/pyramid.js';
import type { LevelDelay } from './sections.js';

/** How the lattice keeps its history, and the words between its levels. */
export interface Storage extends FoldedStorage {
  readonly delay: LevelDelay;
}

/** The paper's delay control unit: a word for each level, read and reloaded in that level's turn. */
export function delayUnit(levels: number, inRegisters: boolean): LevelDelay {
  return (scope, word, { valid, level }) => {
    const store = wordStore(scope, 'history', levels, word.range, inRegisters);
    store.write(level, word, valid);
    return store.read(level);
  };
}

/** A word for the older low result of each level. The newer ones leave soon, so two levels share a word. */
export function paperStorage(levels: number): Storage {
  return {
    movesWithSamples: false,
    delay: delayUnit(levels, true),
    converter(scope, { value, level }, states) {
      const source = deeperIndex(scope, 'source', level);
      const shared = (index: Signal): Signal => (levels > 3 ? shiftRight(index, 1) : constant(0));
      const older = wordStore(scope, 'older', levels - 1, value.range, true);
      const newer = wordStore(scope, 'newer', Math.floor(levels / 2), value.range, true);
      older.write(level, value, or(...states.map(({ opens }) => opens)));
      newer.write(shared(level), value, or(...states.map(({ completes }) => completes)));
      return [newer.read(shared(source)), older.read(source)];
    },
  };
}

/** Denk and Parhi's shift registers, tapped where each level's word has got to. */
export function shiftStorage(levels: number): Storage {
  return {
    movesWithSamples: true,
    delay(scope, word, { level }) {
      const chain = delayChain(scope, 'chain', word);
      return multiplexer(
        scope,
        'tap',
        level,
        times(levels, (above) => chain(2 << above)),
      );
    },
    converter(scope, { value, level }) {
      const chain = delayChain(scope, 'chain', value);
      const source = deeperIndex(scope, 'source', level);
      const tapped = (name: string, waits: number): Signal =>
        multiplexer(
          scope,
          name,
          source,
          times(levels - 1, (above) => chain(waits << above)),
        );
      return [tapped('newer', 1), tapped('older', 3)];
    },
  };
}

/** The registers of a forward-backward allocation. Gives its output lanes. */
function allocatedChain(
  scope: Scope,
  slot: Signal,
  period: number,
  words: readonly Word[],
  input: Signal,
): Signal[] {
  const allocation = allocateForwardBackward({ period, words });
  const registers = times(allocation.registers, (index) =>
    scope.declareRegister(`r${index}`, input.range),
  );
  /** Picks, in each slot, the register that is named for it. The input counts as register -1. */
  const routed = (name: string, wanted: readonly { cycle: number; from: number }[]): Signal => {
    const sources = [...new Set(wanted.map(({ from }) => from))];
    const bySlots = new Map(
      wanted.map(({ cycle, from }) => [cycle % period, sources.indexOf(from)]),
    );
    const choice = bySlot(
      scope,
      `${name}_source`,
      slot,
      times(period, (each) => bySlots.get(each)),
    );
    return multiplexer(
      scope,
      name,
      scope.named(`${name}_source`, choice),
      sources.map((from) => registers[from] ?? input),
    );
  };
  const moves = allocation.moves.flatMap((path) =>
    path.map((move, step) => ({ ...move, from: path[step - 1]?.register ?? -1 })),
  );
  registers.forEach((register, index) =>
    register.drive(
      routed(
        `r${index}_next`,
        moves.filter((move) => move.register === index),
      ),
    ),
  );
  const reads = words.map(({ reads }, word) => ({
    ...at(reads, 0),
    from: at(at(allocation.moves, word), -1).register,
  }));
  return times(1 + Math.max(...reads.map(({ output }) => output)), (lane) =>
    routed(
      `out${lane}`,
      reads.filter(({ output }) => output === lane),
    ),
  );
}

/** Parhi's chains of as few registers as the lifetimes allow. */
export function lifetimeStorage(levels: number, startsOdd: boolean): Storage {
  const period = 2 ** levels;
  // Without a zero in front, the first sample comes a clock into the paper's schedule.
  const operations = pyramidSchedule({ levels, startsOdd: true }, period).map((operation) => ({
    ...operation,
    time: operation.time + (startsOdd ? 0 : period - 1),
  }));
  let slot: Signal | undefined;
  const slotIn = (scope: Scope): Signal =>
    (slot ??= counter(scope.section('Slot counter', { role: 'control' }), 'slot', period).index);
  const living = (time: number, clocks: number, output: number): Word => ({
    input: 0,
    written: time % period,
    reads: [{ output, cycle: (time % period) + clocks }],
  });
  return {
    movesWithSamples: true,
    delay(scope, word) {
      const words = operations.map(({ level, time }) => living(time, 2 ** level, 0));
      return at(allocatedChain(scope, slotIn(scope), period, words, word), 0);
    },
    converter(scope, { value }) {
      const words = operations
        .filter(({ level }) => level < levels)
        .map(({ level, index, time }) =>
          living(time, (index % 2 === 0 ? 1 : 3) * 2 ** (level - 1), index % 2),
        );
      const lanes = allocatedChain(scope, slotIn(scope), period, words, value);
      return [at(lanes, 0), at(lanes, 1)];
    },
  };
}
