import type { Core } from './design.js';
import { at, times } from './lists.js';
import type { Claims } from './plugin.js';
import { Random } from './random.js';
import { beatsOfPath } from './shaping/paths.js';
import type { Beat, EventCounts, Stream } from './streams.js';

/** Inputs for a core, and what the kernel's model makes of them. */
export interface TestVectors {
  readonly input: readonly Beat[];
  readonly expected: readonly Beat[];
  readonly events: EventCounts;
  /** Set if the input stops within a frame, so that more outputs may come than are expected. */
  readonly isCut: boolean;
}

const LEAST_RANDOM_BEATS = 256;
/** Keeps test benches at a size that simulators and editors cope with. */
const MOST_RANDOM_BEATS = 8192;

/** Worst-case and random inputs with their results: the same for the same core and seed. */
export function testVectors(core: Core, seed = 1): TestVectors {
  const { kernel } = core.architecture;
  const request = {
    input: core.streams.input,
    random: new Random(seed),
    randomBeats: Math.min(Math.max(core.randomBeats ?? 0, LEAST_RANDOM_BEATS), MOST_RANDOM_BEATS),
  };
  return vectorsFor(core, core.stimulus?.(request) ?? kernel.stimulus(core.spec, request));
}

export function vectorsFor(
  { architecture: { kernel }, spec, model, streams }: Core,
  input: readonly Beat[],
): TestVectors {
  const { framed = false, isLastCarried, paths } = streams.input;
  const isCut = framed && !isLastCarried && !input.some(({ last }) => last);
  const expected = model?.(input) ?? kernel.model(spec, input);
  const events =
    streams.events && kernel.events?.(spec, paths ? beatsOfPath(input, paths, 0) : input);
  return { input, expected, events: events ?? {}, isCut };
}

/** From the first input transfer to the first output transfer, without stalls. */
export function firstResultClocks({ latency, leadingInputs = 0, clocksPerSample }: Claims): number {
  return leadingInputs * clocksPerSample + latency;
}

/** Clocks without a transfer after which a core that keeps these claims has nothing more to give. */
export function patienceFor(claims: Claims): number {
  const { startupClocks, latency, clocksPerSample, frameGapClocks = 0, pauseClocks = 0 } = claims;
  return startupClocks + frameGapClocks + pauseClocks + 2 * (latency + clocksPerSample) + 32;
}

/** A frame of random values, ended by `tlast`. */
export function randomFrame({ lanes }: Stream, length: number, random: Random): Beat[] {
  return times(length, (index) => ({
    lanes: lanes.map(({ range }) => random.within(range)),
    last: index === length - 1,
  }));
}

/** The beats up to each `tlast`, and any that follow the last. */
export function splitFrames(beats: readonly Beat[]): Beat[][] {
  const frames: Beat[][] = [[]];
  for (const beat of beats) if (at(frames, -1).push(beat) && beat.last) frames.push([]);
  return frames.filter(({ length }) => length > 0);
}
