import {
  at,
  frameBeatsOf,
  hasInput,
  randomFrame,
  splitFrames,
  times,
  vectorsFor,
} from '@tapwright/core';
import type { Beat, Core, EventCounts, StimulusRequest } from '@tapwright/core';
import type { ChainSpec } from './stages.js';
import { eventsOf, worksOnFrames } from './streams.js';

/** All that follows an input that means nothing means nothing too. */
function resultsOf(
  core: Core,
  given: readonly Beat[],
): { results: readonly Beat[]; events: EventCounts } {
  const { framed } = core.streams.input;
  const input = given.map(({ lanes, last, user, control }) => ({
    lanes,
    last: framed || control ? last : undefined,
    user,
    control,
  }));
  const { expected, events } = vectorsFor(core, input);
  const spoilt = given.findIndex(({ unspecified }) => unspecified);
  if (spoilt < 0) return { results: expected, events };
  const sound = vectorsFor(core, input.slice(0, spoilt)).expected.length;
  return {
    results: expected.map((beat, index) => (index < sound ? beat : { ...beat, unspecified: true })),
    events,
  };
}

/** The exact model of each stage, on the results of the one before. */
function run(
  { stages }: ChainSpec,
  input: readonly Beat[],
): { results: readonly Beat[]; events: EventCounts } {
  const counts: Record<string, number> = {};
  const results = stages.reduce((beats, { core }, index) => {
    const own = resultsOf(core, beats);
    for (const { name, inner } of eventsOf(core, index)) counts[name] = own.events[inner] ?? 0;
    return own.results;
  }, input);
  return { results, events: counts };
}

export function chainModel(spec: ChainSpec, input: readonly Beat[]): Beat[] {
  if (hasInput(at(spec.stages, 0).core.streams)) return [...run(spec, input).results];
  // The first stage runs for as long as it takes to give the results that are wanted.
  for (let count = input.length; ; count *= 2) {
    const { results } = run(
      spec,
      times(count, () => ({ lanes: [] })),
    );
    if (results.length >= input.length) return results.slice(0, input.length);
  }
}

export function chainEvents(spec: ChainSpec, input: readonly Beat[]): EventCounts {
  return run(spec, input).events;
}

export function raisesEvents(spec: ChainSpec, frame: readonly Beat[]): boolean {
  return Object.values(chainEvents(spec, frame)).some((count) => count > 0);
}

/** The first stage's. Faulty frames go last, because nothing behind them can be checked. */
export function chainStimulus(spec: ChainSpec, request: StimulusRequest): Beat[] {
  const { stimulus, architecture, spec: own, streams } = at(spec.stages, 0).core;
  const beats = stimulus?.(request) ?? architecture.kernel.stimulus(own, request);
  if (!streams.input.framed || !worksOnFrames(spec.stages.map(({ core }) => core))) return beats;

  const length = frameBeatsOf(streams.input);
  if (length !== undefined && !beats.some(({ last }) => last)) {
    // The start of a large frame is enough, unless a later stage needs more of it.
    const isEnough =
      !spec.stages.some(({ core }) => core.stimulus) && chainModel(spec, beats).length > 0;
    return isEnough ? beats : randomFrame(request.input, length, request.random);
  }
  // Where the first stage only carries tlast, its test inputs need not end with one.
  const frames = splitFrames(beats).filter(
    (frame) => !streams.input.isLastCarried || at(frame, -1).last,
  );
  const faulty = new Set(frames.filter((frame) => raisesEvents(spec, frame)));
  return [...frames.filter((frame) => !faulty.has(frame)), ...faulty].flat();
}
