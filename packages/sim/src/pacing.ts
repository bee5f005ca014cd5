import { at } from '@tapwright/core';
import type { Random } from '@tapwright/core';

/** When the source and the sink around a core take part. Both are asked once a clock at most. */
export interface Pacing {
  /** Whether an idle source offers its next beat. */
  offers(): boolean;
  /** Whether the sink is ready, knowing if the core left a result waiting on the last clock. */
  accepts(resultWaiting: boolean): boolean;
}

export const FULL_RATE: Pacing = { offers: () => true, accepts: () => true };

/** A sink that waits for valid, which hangs a core whose valid waits for ready. */
export const RELUCTANT_SINK: Pacing = { offers: () => true, accepts: (waiting) => waiting };

/** How often the source and the sink take part. The extremes reach both full and empty corners. */
const MOODS = [
  [0.5, 0.5],
  [1, 0.1],
  [0.1, 1],
  [0.9, 0.7],
  [1, 1],
  [1, 0],
] as const;

/** Random gaps and stalls, whose rates change every few dozen inputs' worth of clocks. */
export function randomPacing(random: Random, clocksPerSample = 1): Pacing {
  let mood: readonly [offering: number, accepting: number] = at(MOODS, 0);
  let clocksLeft = 0;
  return {
    offers: () => random.chance(mood[0] < 1 ? mood[0] / clocksPerSample : 1),
    accepts() {
      if (clocksLeft-- === 0) {
        mood = random.pick(MOODS);
        clocksLeft = random.integer(1, 24 * clocksPerSample);
      }
      return random.chance(mood[1]);
    },
  };
}
