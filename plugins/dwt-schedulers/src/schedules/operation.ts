import { at, times } from '@tapwright/core';
import type { Timeline } from '@tapwright/core';

/** The work on one low and one high result. */
export interface Operation {
  /** Level 1 is the finest. */
  readonly level: number;
  /** Of the results in their bands, from 0. */
  readonly index: number;
  /** A clock or a slot, as the schedule says. */
  readonly time: number;
}

/** A periodic frame, and the filters that split it. */
export interface PeriodicFrame {
  readonly length: number;
  /** Of each filter: an even number. */
  readonly taps: number;
  readonly levels: number;
}

/** The index in the level above of what a tap meets. Tap 0 meets the newest word. */
export function operandIndex(
  { length, taps }: PeriodicFrame,
  { level, index }: Omit<Operation, 'time'>,
  tap: number,
): number {
  return (2 * index + taps - 1 - tap) % (length / 2 ** (level - 1));
}

export function byTime(operations: readonly Operation[]): Operation[] {
  return operations.toSorted((a, b) => a.time - b.time);
}

/** More clocks than this leave no room for the labels. */
export const CHART_CLOCKS = 96;

interface Chart extends Pick<Timeline, 'name' | 'title' | 'caption' | 'period' | 'legend'> {
  readonly levels: number;
  readonly firstClock?: number;
  readonly clocksOf: (operation: Operation) => number;
  readonly colourOf?: (operation: Operation) => number;
}

/** A row for each level, and a bar for each operation, whose time is a clock. */
export function chartOf(
  operations: readonly Operation[],
  { levels, firstClock = 0, clocksOf, colourOf = () => 0, ...texts }: Chart,
): Timeline {
  const shown = operations.filter(
    ({ time }) => time >= firstClock && time < firstClock + CHART_CLOCKS,
  );
  const end = Math.max(firstClock + 1, ...shown.map((each) => each.time + clocksOf(each)));
  return {
    ...texts,
    firstClock,
    clocks: Math.min(CHART_CLOCKS, end - firstClock),
    rows: times(levels, (row) => ({
      label: `level ${row + 1}`,
      bars: shown
        .filter(({ level }) => level === row + 1)
        .map((operation) => ({
          firstClock: operation.time,
          lastClock: operation.time + clocksOf(operation) - 1,
          label: String(operation.index),
          colour: colourOf(operation),
        })),
    })),
  };
}

/** The start of a frame, and unless that shows all, its end from shortly before `tailStart`. */
export function frameCharts(
  operations: readonly Operation[],
  tailStart: number,
  chart: Omit<Chart, 'name' | 'title'>,
): Timeline[] {
  const last = at(operations, -1);
  const end = last.time + chart.clocksOf(last);
  if (end <= CHART_CLOCKS)
    return [chartOf(operations, { ...chart, name: 'schedule', title: 'Schedule' })];
  const firstClock = Math.min(end - CHART_CLOCKS, tailStart - CHART_CLOCKS / 6);
  return [
    chartOf(operations, { ...chart, name: 'schedule', title: 'Schedule: the start of a frame' }),
    chartOf(operations, {
      ...chart,
      name: 'tail',
      title: 'Schedule: the end of a frame',
      firstClock: Math.max(0, firstClock),
    }),
  ];
}
