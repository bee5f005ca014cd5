import { at, groupBy, mux, times } from '@tapwright/core';
import type { Declared, Scope, Signal } from '@tapwright/core';
import { wordStore } from '../parts/word-store.js';
import { operandIndex } from '../schedules/operation.js';
import type { Operation } from '../schedules/operation.js';
import type { Engine } from './frame.js';

/** A stage of the pipeline, with its operations. Their times are the clocks on which their first operands are read. */
export interface Stage {
  readonly name: string;
  readonly scope: Scope;
  readonly operands: readonly Declared[];
  readonly folds: number;
  readonly result: Signal;
  readonly latency: number;
  readonly operations: readonly Operation[];
}

/** The clock on which the low result, band 0, or the high one is on the stage's output. */
export function resultClock({ folds, latency }: Stage, { time }: Operation, band: number): number {
  return time + (band + 1) * folds - 1 + latency;
}

/** A low result in a buffer. */
interface Entry {
  readonly level: number;
  readonly index: number;
  readonly source: Stage;
  readonly written: number;
  lastRead: number;
  address: number;
}

/** The words of a level go round a ring, but the first ones stay, as the frame's end wraps around to them. Gives the depth. */
function placeInRings(entries: readonly Entry[], kept: number): number {
  const rings = [
    ...groupBy(
      entries.filter(({ index }) => index >= kept),
      ({ level }) => level,
    ).values(),
  ].map((ring) => {
    // A size that is a power of two keeps the program's loop short.
    let size = 1;
    while (ring.some(({ lastRead }, place) => (ring[place + size]?.written ?? Infinity) < lastRead))
      size *= 2;
    return { ring, size: Math.min(size, ring.length) };
  });
  let depth = 0;
  for (const { ring, size } of rings.toSorted((a, b) => b.size - a.size)) {
    ring.forEach((entry, place) => (entry.address = depth + (place % size)));
    depth += size;
  }
  for (const entry of entries) if (entry.index < kept) entry.address = depth++;
  return depth;
}

/** Feeds a stage from the low results of the one before and from its own. Their addresses follow from their lifetimes. */
export function feedFromBuffer(
  { program, frame, plan }: Engine,
  before: Stage,
  stage: Stage,
): void {
  const { name, operands, folds, operations } = stage;
  const scope = stage.scope.section('Buffer');
  const levels = new Set(operations.map(({ level }) => level));
  const entries = [before, stage].flatMap((source) =>
    source.operations
      .filter(({ level }) => levels.has(level + 1))
      .map((operation): Entry => {
        const written = resultClock(source, operation, 0);
        return { ...operation, source, written, lastRead: written, address: 0 };
      }),
  );
  const byLevel = groupBy(entries, ({ level }) => level);
  const reads = operands.map((_, multiplier) =>
    operations.flatMap((operation) =>
      times(2 * folds, (step) => {
        // Where the taps do not fill the last clock, a word is read again, to meet a zero.
        const tap = Math.min((step % folds) * operands.length + multiplier, frame.taps - 1);
        const entry = at(
          byLevel.get(operation.level - 1) ?? [],
          operandIndex(frame, operation, tap),
        );
        entry.lastRead = Math.max(entry.lastRead, operation.time + step);
        return { clock: operation.time + step, entry };
      }),
    ),
  );

  // Without folding, each multiplier meets only even or only odd words.
  const halves = folds === 1 ? ['even', 'odd'] : ['all'];
  const isOwn = program.field(
    `${name}_stores_own`,
    entries.map(({ written, source }) => [written, Number(source === stage)]),
  );
  const incoming = scope.named('incoming', mux(isOwn, stage.result, before.result));
  const stores = halves.map((half, parity) => {
    const own = entries.filter(({ index }) => index % halves.length === parity);
    const store = wordStore(scope, `${half}_words`, placeInRings(own, frame.taps - 2), plan.words);
    const address = program.field(
      `${name}_${half}_address`,
      own.map((entry) => [entry.written, entry.address]),
    );
    store.write(
      address,
      incoming,
      program.flag(
        `${name}_${half}_write`,
        own.map(({ written }) => written),
      ),
    );
    return store;
  });

  reads.forEach((own, multiplier) => {
    const store = at(stores, at(own, 0).entry.index % halves.length);
    const address = program.field(
      `${name}_x${multiplier}_address`,
      own.map(({ clock, entry }) => [clock, entry.address]),
    );
    const isFresh = program.field(
      `${name}_x${multiplier}_fresh`,
      own.map(({ clock, entry }) => [clock, Number(clock === entry.written)]),
    );
    at(operands, multiplier).drive(mux(isFresh, incoming, store.read(address)));
  });
}
