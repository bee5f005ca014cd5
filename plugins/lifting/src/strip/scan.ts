import { counter } from '@tapwright/blocks/control';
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
  or,
  select,
  shiftLeft,
  subtract,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { LevelScan, StripPlan } from './plan.js';

/** Where the scan is: strips from left to right, and in each the rows from the top. It moves on with every enabled clock. */
export interface Scan {
  readonly active: Signal;
  readonly level: Signal;
  readonly isLastLevel: Signal;
  readonly slot: Signal;
  /** The first of this beat, counted along the whole row. */
  readonly operation: Signal;
  readonly isFirstBeat: Signal;
  readonly isLastBeat: Signal;
  /** High on the last beat of a level. */
  readonly ends: Signal;
  /** A figure of the level that is being scanned. */
  readonly ofLevel: (figure: (level: LevelScan) => number) => Signal;
}

/** Some neighbouring words of a row. */
export interface Access {
  readonly level: Signal;
  readonly row: Signal;
  /** Of the first word. */
  readonly column: Signal;
  /** For each word, whether it lies in the image and is meant. */
  readonly keep: readonly Signal[];
  /** Set for the last access to an image. */
  readonly isLast: Signal;
}

/** Each `start` scans one level, from the next clock on. */
export function scanner(scope: Scope, plan: StripPlan, start: Signal): Scan {
  const { levels, parallel, operations } = plan;
  const active = scope.declareRegister('active', unsigned(1), { reset: 0n });
  const ends = scope.declareWire('level_ends', unsigned(1));
  active.drive(or(start, and(active, not(ends))));
  const level = counter(scope.when('next_level', ends), 'level', levels.length);
  const ofLevel = (figure: (level: LevelScan) => number): Signal =>
    new Set(levels.map(figure)).size === 1
      ? constant(figure(at(levels, 0)))
      : select(
          level.index,
          levels.map((each) => constant(figure(each))),
        );

  const moving = scope.when('moves', active);
  const beat = counter(moving, 'beat', plan.beats);
  const slots = { min: 0n, max: BigInt(at(levels, 0).slots - 1) };
  const slot = moving.when('next_slot', beat.isLast).declareRegister('slot', slots, { reset: 0n });
  const isLastSlot = scope.wire(
    'is_last_slot',
    equal(
      slot,
      ofLevel((each) => each.slots - 1),
    ),
  );
  slot.drive(mux(isLastSlot, constant(0), narrow(add(slot, constant(1)), slots)));

  const range = { min: 0n, max: BigInt(Math.max(1, at(levels, 0).runs * operations - parallel)) };
  const operation = moving.declareRegister('operation', range, { reset: 0n });
  const goesBack = scope.wire('goes_back', and(beat.isLast, not(isLastSlot)));
  const stride = scope.wire(
    'stride',
    mux(goesBack, constant(parallel - operations), constant(parallel)),
  );
  ends.drive(
    and(
      active,
      isLastSlot,
      equal(
        operation,
        ofLevel(({ runs }) => runs * operations - parallel),
      ),
    ),
  );
  operation.drive(mux(ends, constant(0), narrow(add(operation, stride), range)));

  const isFirstBeat =
    plan.beats === 1 ? constant(1) : moving.register('is_first_beat', beat.isLast, { reset: 1n });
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
  const isBeforeEnd = less(
    operation,
    ofLevel(({ columns }) => Math.ceil((columns - offset) / 2)),
  );
  return offset < 0
    ? and(isBeforeEnd, less(constant(Math.ceil(-offset / 2) - 1), operation))
    : isBeforeEnd;
}

/** What a beat reads: two pixels for each operation, and the one before them at the start of a strip. */
export function readsOf(scope: Scope, plan: StripPlan, scan: Scan): Access {
  const { slot, operation, ofLevel } = scan;
  const isRow = scope.wire(
    'reads_row',
    and(
      scan.active,
      less(
        slot,
        ofLevel(({ rows }) => rows),
      ),
    ),
  );
  const readsFirst = plan.keepsEdge ? equal(operation, constant(0)) : scan.isFirstBeat;
  const lastOperation = ({ columns }: LevelScan): number => {
    const endsOnSharedColumn = !plan.keepsEdge && (columns - 1) % (2 * plan.operations) === 0;
    return endsOnSharedColumn
      ? (columns - 1) / 2
      : Math.floor((columns - 2) / 2 / plan.parallel) * plan.parallel;
  };
  const deepest = at(plan.levels, -1);
  return {
    level: scan.level,
    row: narrow(slot, { min: 0n, max: BigInt(at(plan.levels, 0).rows - 1) }),
    column: shiftLeft(operation, 1),
    keep: times(2 * plan.parallel + 1, (word) =>
      scope.named(
        `reads${word}`,
        and(isRow, isInRow(scan, word), word === 0 ? readsFirst : constant(1)),
      ),
    ),
    isLast: and(
      scan.isLastLevel,
      equal(slot, constant(deepest.rows - 1)),
      equal(operation, constant(lastOperation(deepest))),
    ),
  };
}

/** Where the results of a beat belong. The first of a row can lie before its start. */
export function writesOf(scope: Scope, { lag, levels, parallel }: StripPlan, scan: Scan): Access {
  const { slot, operation, ofLevel } = scan;
  const isRow = scope.wire(
    'writes_row',
    and(
      less(constant(lag.rows - 1), slot),
      less(
        slot,
        ofLevel(({ rows }) => rows + lag.rows),
      ),
    ),
  );
  const deepest = at(levels, -1);
  const lastOperation =
    Math.floor((Math.ceil(deepest.columns / 2) - 1 + lag.operations) / parallel) * parallel;
  return {
    level: scan.level,
    row: narrow(subtract(slot, constant(lag.rows)), {
      min: 0n,
      max: BigInt(at(levels, 0).rows - 1),
    }),
    column: shiftLeft(
      lag.operations > 0 ? subtract(operation, constant(lag.operations)) : operation,
      1,
    ),
    keep: times(2 * parallel, (word) =>
      scope.named(`writes${word}`, and(isRow, isInRow(scan, word - 2 * lag.operations))),
    ),
    isLast: and(
      scan.isLastLevel,
      equal(slot, constant(deepest.rows - 1 + lag.rows)),
      equal(operation, constant(lastOperation)),
    ),
  };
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
