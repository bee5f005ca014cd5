import { at, times } from '@tapwright/core';
import { byTime } from './operation.js';
import type { Operation } from './operation.js';

/** One unit that serves every level of an endless stream. */
export interface Pyramid {
  readonly levels: number;
  /** Clocks from the start of an operation until another can use its result. By default, 1. */
  readonly latency?: number;
  /** The clocks for which an operation holds the unit, and also those of a sample. By default, 1. */
  readonly clocksPerSample?: number;
  /** Set if, as in the papers, a level's first word makes a pair with a zero before it. */
  readonly startsOdd?: boolean;
  readonly isInverse?: boolean;
}

/** Free clocks lie `period` apart, from half a period on. Gives the first one that is late enough. */
function firstFreeClock(period: number, latency: number): number {
  return period / 2 + period * Math.max(0, Math.ceil((latency - period / 2) / period));
}

/** The first clock of each level, the finest first. Level j then runs every 2^j samples. */
export function pyramidStarts(pyramid: Pyramid): number[] {
  const { levels, latency = 1, clocksPerSample = 1, startsOdd = false, isInverse } = pyramid;
  const starts = [0];
  for (let step = 1; step < levels; step++) {
    const period = clocksPerSample * 2 ** (isInverse ? levels - step : step);
    const secondWord = isInverse || startsOdd ? 0 : period;
    starts.push(at(starts, -1) + secondWord + firstFreeClock(period, latency));
  }
  return isInverse ? starts.reverse() : starts;
}

/** The recursive pyramid at full rate: the operations that start within the first `clocks` clocks. */
export function pyramidSchedule(pyramid: Pyramid, clocks: number): Operation[] {
  return byTime(
    pyramidStarts(pyramid).flatMap((start, above) => {
      const period = (pyramid.clocksPerSample ?? 1) * 2 ** (above + 1);
      return times(Math.ceil((clocks - start) / period), (index) => ({
        level: above + 1,
        index,
        time: start + period * index,
      }));
    }),
  );
}
