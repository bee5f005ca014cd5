import { at, hasInput, patienceFor, PORTS, Random, splitFrames, times } from '@tapwright/core';
import type { Beat, Circuit, Claims, Request } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';
import type { Buffers } from './circuit.js';
import { chainStimulus, raisesEvents } from './kernel/model.js';
import type { ChainSpec } from './kernel/stages.js';

/*
 * A core's claims do not say when within a period or a frame its results come, so the timing of a
 * chain does not follow from them. It does not depend on the data, though, and one run shows it.
 */

const LEAST_BEATS = 256;
const MOST_BEATS = 8192;
/** Frames are run again until the back-pressure has settled, as far as they fit into this. */
const MOST_FRAME_BEATS = 2 ** 17;

/** Enough for the last stage to get as many inputs as it would alone. */
export function randomBeatsFor({ stages }: ChainSpec): number {
  const needs = stages.map(
    ({ core, decimation }) => Math.max(core.randomBeats ?? 0, LEAST_BEATS) * decimation,
  );
  return Math.min(Math.ceil(Math.max(...needs)), MOST_BEATS);
}

/** The test inputs, without faults and changes of filter. */
export function steadyInput({ spec, streams }: Request<ChainSpec>): Beat[] {
  const request = {
    input: streams.input,
    random: new Random(1),
    randomBeats: randomBeatsFor(spec),
  };
  const beats = chainStimulus(spec, request);
  if (!streams.input.framed) return beats.filter(({ control }) => !control);
  if (!beats.some(({ last }) => last)) return beats;
  const good = splitFrames(beats).filter((frame) => !raisesEvents(spec, frame));
  const frames = good.length > 0 ? good.flat() : beats;
  const rounds = Math.min(
    Math.ceil((spec.stages.length + 3) / Math.max(1, good.length)),
    MOST_FRAME_BEATS / frames.length,
  );
  return times(Math.max(1, Math.floor(rounds)), () => frames).flat();
}

/** A run at full rate, in clocks since reset. */
interface Run {
  /** Of each input transfer, or of each result if there is no input. */
  readonly transfers: readonly number[];
  readonly firstResult: number;
}

function runAtFullRate(
  circuit: Circuit,
  { spec, streams }: Request<ChainSpec>,
  input: readonly Beat[],
  patience: number,
): Run {
  const simulator = Simulator.compileNow(circuit);
  const paced = hasInput(streams) ? [PORTS.input.valid, PORTS.input.ready] : [PORTS.output.valid];
  const flags = paced.map((port) => simulator.locate(port).index);
  const transfers: number[] = [];
  let clock = 0;
  const onClock = (): void => {
    if (flags.every((index) => simulator.words[index] === 1)) transfers.push(clock);
    clock++;
  };
  const slowest = spec.stages.reduce((all, { core }) => all + patienceFor(core.claims), patience);
  // A decimator behind a core without input may be silent for long.
  const driver = new StreamDriver(simulator, streams, {
    patience: slowest + input.length * spec.clocksPerSample,
    onClock,
  });
  driver.reset();
  [clock, transfers.length] = [0, 0];
  driver.send(input);
  if (driver.outputs.count === 0) driver.drain();
  return { transfers, firstResult: driver.outputs.firstClock };
}

/** The most by which a transfer is behind one of every `clocks` clocks, and `gap` more for each frame. */
function lateness({ transfers }: Run, input: readonly Beat[], clocks: number, gap = 0): number {
  let [due, latest] = [at(transfers, 0), 0];
  transfers.forEach((clock, beat) => {
    latest = Math.max(latest, clock - due);
    due += clocks + (input[beat]?.last ? gap : 0);
  });
  return latest;
}

/** The most clocks that a frame takes beyond those of its beats. */
function frameGap({ transfers }: Run, input: readonly Beat[], clocks: number): number {
  const starts = [...input.keys()].filter((beat) => beat === 0 || at(input, beat - 1).last);
  return starts.slice(1).reduce((most, next, frame) => {
    const start = at(starts, frame);
    return Math.max(most, at(transfers, next) - at(transfers, start) - (next - start) * clocks);
  }, 0);
}

/** The clocks between two transfers that the stages should manage together. */
export function plannedClocks({ spec, streams }: Request<ChainSpec>): number {
  if (hasInput(streams)) return spec.clocksPerSample;
  const { up, down } = streams.output.rate ?? { up: 1, down: 1 };
  return Math.ceil((spec.clocksPerSample * down) / up);
}

export function measureClaims(
  request: Request<ChainSpec>,
  circuit: Circuit,
  buffers: Buffers,
  input: readonly Beat[],
): Claims {
  const { spec, streams } = request;
  const stages = spec.stages.map(({ core }) => core.claims);
  const totalOf = (kind: 'frameGapClocks' | 'pauseClocks' | 'fillClocks' | 'busyClocks'): number =>
    stages.reduce((all, claims) => all + (claims[kind] ?? 0), 0);
  const backlogClocks = stages.reduce(
    (all, claims, index) =>
      all + (index > 0 ? 2 + at(buffers, index) : at(buffers, 0)) * claims.clocksPerSample,
    0,
  );
  const pauseClocks = totalOf('pauseClocks') + totalOf('frameGapClocks') + backlogClocks;
  const run = runAtFullRate(circuit, request, input, pauseClocks);
  const start = at(run.transfers, 0);

  const { framed } = streams.input;
  const average = (at(run.transfers, -1) - start) / Math.max(1, run.transfers.length - 1);
  const clocksPerSample = Math.max(plannedClocks(request), framed ? 1 : Math.ceil(average));
  const isEven = run.transfers.every((clock, beat) => clock === start + beat * clocksPerSample);
  const startupClocks = hasInput(streams) ? start : at(stages, 0).startupClocks;
  const claims = {
    latency: run.firstResult - startupClocks,
    clocksPerSample,
    isLatencyBound: stages.some(({ isLatencyBound }) => isLatencyBound) || framed,
    isRateUneven: isEven ? undefined : true,
    startupClocks,
    pauseClocks,
    counts: {},
  };
  if (!framed) return { ...claims, busyClocks: lateness(run, input, clocksPerSample) || undefined };

  // With too few frames to see the gaps settle, they are taken to add up.
  const isSettled = input.filter(({ last }) => last).length > stages.length + 1;
  const gap = Math.max(
    frameGap(run, input, clocksPerSample),
    isSettled ? 0 : totalOf('frameGapClocks'),
  );
  const longestFrame = splitFrames(input).reduce((most, { length }) => Math.max(most, length), 0);
  return {
    ...claims,
    isRateUneven: gap > 0 || claims.isRateUneven,
    frameGapClocks: gap,
    fillClocks: totalOf('fillClocks') + longestFrame * clocksPerSample + gap,
    busyClocks: totalOf('busyClocks') + lateness(run, input, clocksPerSample, gap),
  };
}
