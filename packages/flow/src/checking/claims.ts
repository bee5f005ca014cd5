import { combinationalInputs, countParts, PORTS } from '@tapwright/core';
import type { Activity, Circuit, Core, Counts } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';
import { measureBlocks } from './activity.js';
import { Mismatch } from './bench.js';

/** No path may run from the sink's ready to an output of the handshake within a clock. */
export function handshakeFaults(circuit: Circuit): string[] {
  const handshake = [PORTS.input.ready, PORTS.reload.ready, PORTS.config.ready, PORTS.output.valid];
  return circuit.outputs
    .filter(({ name }) => handshake.includes(name))
    .filter((port) => combinationalInputs(port).some(({ name }) => name === PORTS.output.ready))
    .map(({ name }) => `${name} depends on ${PORTS.output.ready} within a clock.`);
}

export function claimFaults(core: Core): string[] {
  const { circuit, claims, parameters, sparedClocks } = core;
  const counted = countParts(circuit);
  const faults = (Object.entries(claims.counts) as [keyof Counts, number | undefined][])
    .filter(([kind, claimed]) => claimed !== undefined && claimed !== counted[kind])
    .map(
      ([kind, claimed]) => `The datapath has ${counted[kind]} ${kind}, but ${claimed} are claimed.`,
    );
  const spared = Number(parameters.clocksPerSample ?? sparedClocks ?? Infinity);
  if (claims.clocksPerSample > spared) {
    faults.push(
      `The core takes ${claims.clocksPerSample} clocks a sample, but ${spared} are spared.`,
    );
  }
  return faults;
}

/** Counts what a block costs, and holds that to the claims. Faulty frames excuse nothing here. */
export function checkBlocks(core: Core, simulator: Simulator, beats: number): Activity {
  const { clocks, ...activity } = measureBlocks(core, simulator, beats);
  const {
    clocksPerSample,
    isRateUneven,
    frameGapClocks = 0,
    writesPerBlock = activity.writes,
  } = core.claims;
  const period = beats * clocksPerSample + frameGapClocks;
  if (isRateUneven ? clocks > period : clocks !== period) {
    throw new Mismatch(`a block takes ${clocks} clocks, but ${period} are claimed.`);
  }
  if (activity.writes !== writesPerBlock) {
    throw new Mismatch(
      `a block takes ${activity.writes} writes, but ${writesPerBlock} are claimed.`,
    );
  }
  return activity;
}
