import { at, frameBeatsOf, gcd } from '@tapwright/core';
import type { Core, Stream, StreamEvent, Streams } from '@tapwright/core';
import type { ChainSpec } from './stages.js';

/**
 * The event ports of a stage, each with its name inside. A later stage's start with its name, and
 * one on frames of a fixed length has none, as it is only ever given whole frames.
 */
export function eventsOf(
  { name: stage, streams }: Core,
  index: number,
): (StreamEvent & { inner: string })[] {
  const events = (streams.events ?? []).map((event) => ({ ...event, inner: event.name }));
  if (index === 0) return events;
  if (frameBeatsOf(streams.input) !== undefined) return [];
  return events.map((event) => ({
    ...event,
    name: event.name.replace('event_', `event_${stage}_`),
    meaning: `In ${stage}: ${event.meaning}`,
  }));
}

function rateOf(cores: readonly Core[]): Stream['rate'] {
  const rates = cores.flatMap(({ streams }) => streams.output.rate ?? []);
  const [up, down] = (['up', 'down'] as const).map((side) =>
    rates.reduce((all, rate) => all * BigInt(rate[side]), 1n),
  ) as [bigint, bigint];
  return up === down
    ? undefined
    : { up: Number(up / gcd(up, down)), down: Number(down / gcd(up, down)) };
}

/** A stage takes its input as integers, so the fraction bits of those before it carry over to its results. */
function carriedFraction(cores: readonly Core[]): number {
  const fractionOf = ({ lanes }: Stream): number => lanes[0]?.fraction ?? 0;
  return cores
    .slice(1)
    .reduce(
      (carried, { streams }, before) =>
        carried + fractionOf(at(cores, before).streams.output) - fractionOf(streams.input),
      0,
    );
}

/** Whether a `tlast` means something to any stage, rather than only travelling through them all. */
export function worksOnFrames(cores: readonly Core[]): boolean {
  return cores.some(({ streams: { input } }) => input.framed && !input.isLastCarried);
}

export function chainStreams({ stages }: ChainSpec): Streams {
  const cores = stages.map(({ core }) => core);
  const { output } = at(cores, -1).streams;
  const carried = carriedFraction(cores);
  const events = cores
    .flatMap(eventsOf)
    .map(({ name, meaning, isHarmless }) => ({ name, meaning, isHarmless }));
  const first = at(cores, 0).streams;
  return {
    ...first,
    input: worksOnFrames(cores) ? { ...first.input, isLastCarried: undefined } : first.input,
    output: {
      ...output,
      lanes: output.lanes.map((lane) => ({ ...lane, fraction: lane.fraction + carried })),
      rate: rateOf(cores),
      errorBound: undefined,
    },
    events: events.length > 0 ? events : undefined,
  };
}
