import { at, narrow } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DualTreePlan } from '@tapwright/kernels/dtcwt';
import type { FilterStage } from '../stages/stage.js';
import type { PacedLevel } from './pace.js';
import { filterAlong } from './pass.js';
import type { Channels } from './pass.js';
import { READ_CLOCKS } from './ring.js';
import type { Producer } from './ring.js';
import { stepsInRow } from './scan.js';
import type { Scan } from './scan.js';

/** The words of a cell, which follow the step that yields them by `latency` clocks. */
export interface Cells {
  readonly scan: Scan;
  readonly valid: Signal;
  readonly words: readonly Signal[];
  readonly latency: number;
}

/** The passes of a level, one behind the other, on the blocks that its scan reads. */
export function filterLevel(
  scope: Scope,
  { passes }: PacedLevel,
  scan: Scan,
  block: readonly Signal[],
  stage: FilterStage,
): Cells {
  const axes = ['z', 'y', 'x'].slice(-passes.length);
  const { valid, words, latency } = passes.reduce(
    (input: Channels, pass, axis) => {
      const { operands } = pass.filtering;
      const own = passes.length > 1 ? scope.within(at(axes, axis)) : scope;
      const entry = own.section('Words', { role: 'interface' });
      const words = input.words.map((each, channel) =>
        each.map((word, index) => entry.named(`in${channel}_${index}`, narrow(word, operands))),
      );
      return filterAlong(own, { ...input, words }, pass, stage);
    },
    { valid: scan.valid, words: [block], latency: READ_CLOCKS },
  );
  return { scan, valid, words: words.flat(), latency };
}

/** The clocks of one block of the outermost axis, if nothing holds it up. */
export function rowClocks({ course }: PacedLevel): number {
  return course.period * stepsInRow(course);
}

/** The clocks of all its blocks. */
export function levelClocks(level: PacedLevel): number {
  return at(level.course.cells, 0) * rowClocks(level);
}

/** The cells of a level, as they fill the ring that follows it. */
export function producerOf(level: PacedLevel, { scan, valid, words, latency }: Cells): Producer {
  return {
    side: level.network.outputs.length,
    cells: level.course.cells,
    range: level.low,
    reserves: scan.yields,
    hasRoom: (room) => scan.hasRoom.drive(room),
    valid,
    words,
    // Those that can be on their way at once, and one that is being begun.
    rowsAhead: 1 + Math.floor((latency + READ_CLOCKS) / rowClocks(level)),
  };
}

/** What both directions are built from. */
export interface Frame {
  readonly plan: DualTreePlan;
  readonly levels: readonly PacedLevel[];
  /** Clocks for each input, far from the borders. */
  readonly rate: number;
  readonly stage: FilterStage;
}
