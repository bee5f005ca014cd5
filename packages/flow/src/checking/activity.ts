import { patienceFor, Random, randomFrame, times } from '@tapwright/core';
import type { Activity, Core } from '@tapwright/core';
import { ActivityCounter, StreamDriver } from '@tapwright/sim';
import type { Simulator } from '@tapwright/sim';

/** Enough to fill any pipeline, and to average out the random data. */
const LEAST_WARM_UP_BEATS = 16;
const LEAST_MEASURED_BEATS = 512;

/** What one block costs in the steady state. */
export interface BlockCost extends Activity {
  readonly clocks: number;
}

/** Streams random blocks back to back through a core's own circuit, and counts what each costs. */
export function measureBlocks(core: Core, simulator: Simulator, beats: number): BlockCost {
  const counter = new ActivityCounter(simulator);
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock: () => counter.observe(),
  });
  const random = new Random(3);
  const totalsAfter = (blocks: number): BlockCost => {
    driver.send(times(blocks, () => randomFrame(core.streams.input, beats, random)).flat());
    return { ...counter.totals, clocks: driver.inputs.lastClock };
  };

  driver.reset();
  const before = totalsAfter(1 + Math.ceil(LEAST_WARM_UP_BEATS / beats));
  const blocks = Math.ceil(LEAST_MEASURED_BEATS / beats);
  const after = totalsAfter(blocks);
  const perBlock = (kind: keyof BlockCost): number => (after[kind] - before[kind]) / blocks;
  return {
    clocks: perBlock('clocks'),
    writes: perBlock('writes'),
    toggles: Math.round(perBlock('toggles')),
  };
}
