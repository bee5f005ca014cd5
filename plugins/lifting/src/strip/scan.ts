import { counter, setClearFlag } from '@tapwright/blocks/control';
import {
  add,
  and,
  at,
  constant,
  equal,
  less,
  mux,
  narrow,
  not,
  select,
  shiftLeft,
  subtract,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { LevelScan, StripPlan } from './plan.js';

/**
 * The position of a scan, which moves by a beat on every enabled clock. It is four nested loops:
 *
 *     for each level
 *       for each strip, from the left
 *         for each slot: the rows from the top, and a few more that flush the column processors
 *           for each beat across the strip: `parallel` operations, each on a pair of pixels
 */
export interface Scan {
  readonly active: Signal;
  readonly level: Signal;
  readonly isLastLevel: Signal;
  readonly slot: Signal;
  /** The first of this beat, counted along the whole row. So it counts the strips too. */
  readonly operation: Signal;
  readonly isFirstBeat: Signal;
  readonly isLastBeat: Signal;
  /** High on the last beat of a level. */
  readonly ends: Signal;
  /** A constant for each level, selected by the level that is being scanned. */
  readonly ofLevel: (figure: (level: LevelScan) => number) => Signal;
}

/** Some neighbouring words of a row. */
export interface Access {
  readonly level: Signal;
  readonly row: Signal;
  /** Of the first word. */
  readonly column: Signal;
  /** A strobe for each word: it lies in the image, and is read or written. */
  readonly keep: readonly Signal[];
  /** Set for the last access to an image. */
  readonly isLast: Signal;
}

/** Each `start` scans one level, from the next clock on. */
export function scanner(scope: Scope, plan: StripPlan, start: Signal): Scan {
  const { levels, parallel, operations, beats } = plan;
  const finest = at(levels, 0);
  const ends = scope.declareWire('level_ends', unsigned(1));
  const active = setClearFlag(scope, 'active', start, ends);

  const level = counter(scope.when('next_level', ends), 'level', levels.length);
  const ofLevel: Scan['ofLevel'] = (figure) => {
    const figures = levels.map(figure);
    const isFixed = new Set(figures).size === 1;
    return isFixed ? constant(figure(finest)) : select(level.index, figures.map(constant));
  };
  const lastSlot = ofLevel(({ slots }) => slots - 1);
  const lastOperation = ofLevel(({ runs }) => runs * operations - parallel);

  const moving = scope.when('moves', active);
  const beat = counter(moving, 'beat', beats);
  const slots = { min: 0n, max: BigInt(finest.slots - 1) };
  const slot = moving.when('next_slot', beat.isLast).declareRegister('slot', slots, { reset: 0n });
  const isLastSlot = scope.wire('is_last_slot', equal(slot, lastSlot));
  slot.drive(mux(isLastSlot, constant(0), narrow(add(slot, constant(1)), slots)));

  // After a row it goes back to the strip's left edge. After the last it runs on, into the next strip.
  const range = { min: 0n, max: BigInt(Math.max(1, finest.runs * operations - parallel)) };
  const operation = moving.declareRegister('operation', range, { reset: 0n });
  const goesBack = scope.wire('goes_back', and(beat.isLast, not(isLastSlot)));
  const stride = scope.wire(
    'stride',
    mux(goesBack, constant(parallel - operations), constant(parallel)),
  );
  operation.drive(mux(ends, constant(0), narrow(add(operation, stride), range)));
  ends.drive(and(active, isLastSlot, equal(operation, lastOperation)));

  const isFirstBeat =
    beats === 1 ? constant(1) : moving.register('is_first_beat', beat.isLast, { reset: 1n });
  return {
    active,
    level: level.index,
    isLastLevel: level.isLast,
    slot,
    operation,
    isFirstBeat,
    isLastBeat: beat.isLast,
    ends,
    ofLevel,
  };
}

/** Whether the word at `2 * operation + offset` lies in the row. */
function isInRow({ operation, ofLevel }: Scan, offset: number): Signal {
  const end = ofLevel(({ columns }) => Math.ceil((columns - offset) / 2));
  if (offset >= 0) return less(operation, end);
  return and(less(operation, end), less(constant(Math.ceil(-offset / 2) - 1), operation));
}

/** The address of an access that is `lag` behind the scan. The last of an image is the one with `finalPair`. */
function addressOf(
  { levels, parallel }: StripPlan,
  { level, isLastLevel, slot, operation }: Scan,
  lag: StripPlan['lag'],
  finalPair: number,
): Omit<Access, 'keep'> {
  const minus = (count: Signal, by: number): Signal =>
    by > 0 ? subtract(count, constant(by)) : count;
  const finalSlot = at(levels, -1).rows - 1 + lag.rows;
  const finalOperation = Math.floor((finalPair + lag.operations) / parallel) * parallel;
  return {
    level,
    row: narrow(minus(slot, lag.rows), { min: 0n, max: BigInt(at(levels, 0).rows - 1) }),
    column: shiftLeft(minus(operation, lag.operations), 1),
    isLast: and(
      isLastLevel,
      equal(slot, constant(finalSlot)),
      equal(operation, constant(finalOperation)),
    ),
  };
}

/** What a beat reads: two pixels for each operation, and the one before them at the start of a strip. */
export function readsOf(scope: Scope, plan: StripPlan, scan: Scan): Access {
  const { keepsEdge, operations, parallel, levels } = plan;
  const rows = scan.ofLevel((level) => level.rows);
  const isRow = scope.wire('reads_row', and(scan.active, less(scan.slot, rows)));
  const readsFirst = keepsEdge ? equal(scan.operation, constant(0)) : scan.isFirstBeat;
  const keep = times(2 * parallel + 1, (word) =>
    scope.named(
      `reads${word}`,
      and(isRow, isInRow(scan, word), word === 0 ? readsFirst : constant(1)),
    ),
  );

  // A last column that two strips share is read once more, by the second.
  const lastColumn = at(levels, -1).columns - 1;
  const isReadAgain = !keepsEdge && lastColumn % (2 * operations) === 0;
  const finalPair = isReadAgain ? lastColumn / 2 : Math.floor((lastColumn - 1) / 2);
  return { ...addressOf(plan, scan, { operations: 0, rows: 0 }, finalPair), keep };
}

/** Where the results of a beat belong. The first of a row can lie before its start. */
export function writesOf(scope: Scope, plan: StripPlan, scan: Scan): Access {
  const { lag, levels, parallel } = plan;
  const endSlot = scan.ofLevel(({ rows }) => rows + lag.rows);
  const isRow = scope.wire(
    'writes_row',
    and(less(constant(lag.rows - 1), scan.slot), less(scan.slot, endSlot)),
  );
  const keep = times(2 * parallel, (word) =>
    scope.named(`writes${word}`, and(isRow, isInRow(scan, word - 2 * lag.operations))),
  );
  const finalPair = Math.ceil(at(levels, -1).columns / 2) - 1;
  return { ...addressOf(plan, scan, lag, finalPair), keep };
}

/** The same access, a beat later. After reset it keeps nothing. */
export function registeredAccess(
  scope: Scope,
  { level, row, column, keep, isLast }: Access,
): Access {
  return {
    level: level.range.max === 0n ? level : scope.register('level', level),
    row: scope.register('row', row),
    column: scope.register('column', column),
    keep: keep.map((flag, word) => scope.register(`keep${word}`, flag, { reset: 0n })),
    isLast: scope.register('is_last', isLast),
  };
}
