import {
  firstResultClocks,
  hasInput,
  laneSlots,
  patienceFor,
  PORTS,
  testVectors,
  times,
  wrapValue,
} from '@tapwright/core';
import type { Channel, Core, Stream } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';
import type { Waveform } from './format.js';

const SHOWN_CLOCKS = 22;
const CLOCKS_BEFORE_A_CUT = 9;
const MOST_LANES = 2;
/** The sink stalls for two clocks, this long after the first result. */
const STALL_AFTER = 4;

interface Probe {
  readonly name: string;
  readonly isFlag: boolean;
  read(): string;
}

function probesOf(simulator: Simulator, channel: Channel, stream: Stream): Probe[] {
  const whileValid = (value: () => bigint) => (): string =>
    simulator.get(channel.valid) ? String(value()) : '';
  const flag = (name: string): Probe => ({
    name,
    isFlag: true,
    read: () => String(simulator.get(name)),
  });
  const lanes = laneSlots(stream)
    .slice(0, MOST_LANES)
    .map(({ lane, offset }) => ({
      name: stream.lanes.length > 1 ? `${channel.data}.${lane.name}` : channel.data,
      isFlag: false,
      read: whileValid(() => wrapValue(simulator.get(channel.data) >> BigInt(offset), lane)),
    }));
  const last = {
    name: channel.last,
    isFlag: true,
    read: whileValid(() => simulator.get(channel.last)),
  };
  const user = {
    name: channel.user,
    isFlag: false,
    read: whileValid(() => simulator.get(channel.user)),
  };
  const ready = [channel.ready, PORTS.clockEnable].find((port) => simulator.has(port));
  return [
    flag(channel.valid),
    ...(ready ? [flag(ready)] : []),
    ...lanes,
    ...(stream.framed ? [last] : []),
    ...(stream.userWidth ? [user] : []),
  ];
}

/** Simulates the start of a core's test vectors, with one stall, from its first input to its first results. */
export async function waveformOf(core: Core): Promise<Waveform> {
  const { streams, claims } = core;
  const simulator = await Simulator.compile(core.circuit);
  const probes = [
    ...(hasInput(streams) ? probesOf(simulator, PORTS.input, streams.input) : []),
    ...probesOf(simulator, PORTS.output, streams.output),
  ];
  const samples: string[][] = [];
  const driver = new StreamDriver(simulator, streams, {
    patience: patienceFor(claims),
    onClock: () => samples.push(probes.map((probe) => probe.read())),
  });
  driver.reset();
  samples.length = 0;
  const firstInput = (): number =>
    hasInput(streams) ? driver.inputs.firstClock : claims.startupClocks;
  const firstResult = (): number => firstInput() + firstResultClocks(claims);
  // A slow core would show no result in a later stall.
  const stallStart = claims.clocksPerSample > 1 ? 0 : STALL_AFTER;
  const isStalled = (): boolean =>
    (driver.inputs.count > 0 || !hasInput(streams)) &&
    [0, 1].includes(samples.length - firstResult() - stallStart);
  driver.pacing = { offers: () => true, accepts: () => !isStalled() };
  driver.send(testVectors(core).input.slice(0, firstResultClocks(claims) + SHOWN_CLOCKS));
  driver.drain();

  const start = firstInput();
  const resume = Math.max(start + CLOCKS_BEFORE_A_CUT, firstResult() - 2);
  const shown = times(SHOWN_CLOCKS, (column) =>
    column < CLOCKS_BEFORE_A_CUT ? start + column : resume + column - CLOCKS_BEFORE_A_CUT,
  );
  return {
    clocks: shown.map((clock) => clock - start),
    signals: probes.map(({ name, isFlag }, index) => ({
      name,
      isFlag,
      values: shown.map((clock) => samples[clock]?.[index] ?? ''),
    })),
  };
}
