import {
  analyseLifetimes,
  inputCount,
  lastCycle,
  lastRead,
  outputCount,
  rotationOf,
  staysOf,
} from '@tapwright/blocks/lifetimes';
import type { Allocation, Schedule } from '@tapwright/blocks/lifetimes';
import { at, times } from '@tapwright/core';
import type { Bar, Timeline } from '@tapwright/core';
import type { ShiftRegisterMap } from './allocators/shift-registers.js';

type Row = Timeline['rows'][number];

/** Larger designs are shown in part, so that the words' numbers stay legible. */
const MOST_ROWS = 40;
const MOST_CLOCKS = 44;
const MOST_LANE_ROWS = 4;
const BLOCKS = ['first block', 'second block', 'third block'];

function cell(clock: number, label: string | number, colour?: number): Bar {
  return { firstClock: clock, lastClock: clock, label: String(label), colour };
}

export function lifetimeChart(schedule: Schedule): Timeline {
  const { period, words } = schedule;
  const clocks = lastCycle(schedule) + 1;
  // An odd step does not fall in with the columns of a transposer.
  const step = Math.ceil(words.length / MOST_ROWS) | 1;
  const rows = times(Math.ceil(words.length / step), (row): Row => {
    const word = at(words, row * step);
    const [firstClock, lastClock] = [word.written + 1, lastRead(word)];
    const isBypassed = lastClock < firstClock;
    const bar = { firstClock, lastClock, label: String(lastClock - word.written), colour: 0 };
    return { label: `word ${row * step}`, bars: [isBypassed ? cell(lastClock, '0', 1) : bar] };
  });
  const { live, registers } = analyseLifetimes(schedule);
  const counts = times(clocks <= MOST_CLOCKS ? clocks : 0, (clock) =>
    cell(clock, at(live, clock % period)),
  );
  return {
    name: 'lifetimes',
    title: step > 1 ? `Lifetimes of one word in ${step}` : 'Lifetimes',
    caption:
      'A word is stored from the clock after it arrives to the clock on which it leaves. With ' +
      `blocks overlapping, up to ${registers} are live at once.`,
    firstClock: 0,
    clocks,
    period,
    legend: ['stored, for so many clocks', 'passed straight through'],
    rows: counts.length > 0 ? [...rows, { label: 'all live', bars: counts }] : rows,
  };
}

/** From the start if two blocks fit. Otherwise, around the start of the second. */
function windowOn(schedule: Schedule): Pick<Timeline, 'firstClock' | 'clocks' | 'period'> {
  const { period } = schedule;
  const twoBlocks = period + lastCycle(schedule) + 1;
  const firstClock = twoBlocks <= MOST_CLOCKS ? 0 : Math.max(0, period - MOST_CLOCKS / 4);
  return { firstClock, clocks: Math.min(MOST_CLOCKS, twoBlocks - firstClock), period };
}

/** Rows of storage, between rows that show the words on the input and output lanes. */
function betweenLanes(schedule: Schedule, storage: readonly Row[]): Row[] {
  const laneRows = (name: string, lanes: number): { label: string; bars: Bar[] }[] =>
    times(Math.min(lanes, MOST_LANE_ROWS), (lane) => ({
      label: lanes > 1 ? `${name} ${lane}` : name,
      bars: [],
    }));
  const [inputs, outputs] = [
    laneRows('in', inputCount(schedule)),
    laneRows('out', outputCount(schedule)),
  ];
  BLOCKS.forEach((_, block) => {
    const start = block * schedule.period;
    schedule.words.forEach(({ input, written, reads }, word) => {
      inputs[input]?.bars.push(cell(start + written, word));
      for (const { output, cycle } of reads) outputs[output]?.bars.push(cell(start + cycle, word));
    });
  });
  return [...inputs, ...storage.slice(0, MOST_ROWS), ...outputs];
}

function shownOf(count: number, noun: string): string {
  return count > MOST_ROWS ? `, for ${MOST_ROWS} of ${count} ${noun}` : '';
}

export function allocationChart(allocation: Allocation): Timeline {
  const { schedule, registers } = allocation;
  const rows = times(Math.min(registers, MOST_ROWS), (register) => ({
    label: `r${register}`,
    bars: [] as Bar[],
  }));
  const window = windowOn(schedule);
  const rotate = rotationOf(allocation.groups);
  for (const { word, register, firstCycle, lastCycle } of staysOf(allocation)) {
    for (let block = 0; block < BLOCKS.length; block++) {
      const firstClock = block * schedule.period + firstCycle;
      const lastClock = block * schedule.period + lastCycle;
      if (lastClock < window.firstClock || firstClock >= window.firstClock + window.clocks)
        continue;
      rows[rotate(register, block)]?.bars.push({
        firstClock,
        lastClock,
        label: String(word),
        colour: block,
      });
    }
  }
  return {
    name: 'allocation',
    title: `Allocation table${shownOf(registers, 'registers')}`,
    caption: 'The word that each register holds on each clock. Every bar is one write.',
    ...window,
    legend: BLOCKS,
    rows: betweenLanes(schedule, rows),
  };
}

export function tapChart(schedule: Schedule, { shiftRegisters }: ShiftRegisterMap): Timeline {
  const window = windowOn(schedule);
  const rows = shiftRegisters.slice(0, MOST_ROWS).map(({ shifts, addresses }, index) => ({
    label: shiftRegisters.length > 1 ? `delay${index}` : 'delay',
    bars: times(window.clocks, (offset) => {
      const clock = window.firstClock + offset;
      const slot = clock % schedule.period;
      return cell(clock, addresses[slot] ?? '', shifts[slot] ? 0 : undefined);
    }),
  }));
  return {
    name: 'allocation',
    title: `Tap table${shownOf(shiftRegisters.length, 'shift registers')}`,
    caption:
      'The stage that each shift register shows on each clock. Stage 0 holds its newest word.',
    ...window,
    legend: ['shifts on this clock'],
    rows: betweenLanes(schedule, rows),
  };
}
