import { formatOf, PORTS } from '@tapwright/core';
import type { Beat, EventCounts, Fact, Random, Stream, StreamEvent } from '@tapwright/core';
import { z } from 'zod';
import type { FilterLanes } from './lanes.js';
import type { FilterRate } from './rate.js';

const FRAMINGS = ['packet', 'vector'] as const;
const MOST_USER_BITS = 256;

export const tagFields = {
  framing: z
    .enum(FRAMINGS)
    .optional()
    .describe(
      'Adds tlast. With packet, it travels with its sample. With vector, it marks the last channel, and an event says when it does not.',
    ),
  userWidth: z.int().min(1).max(MOST_USER_BITS).optional().meta({
    description: 'Adds an input tuser, which travels with its sample, above any channel number.',
    placeholder: 'BITS',
    neutral: 0,
  }),
};

/** What travels beside the samples. */
export interface FilterTags {
  readonly framing?: (typeof FRAMINGS)[number];
  readonly userWidth?: number;
}

type TaggedFilter = FilterTags & FilterRate & FilterLanes;

export function channelBits({ channels }: FilterRate): number {
  return channels === 1 ? 0 : formatOf({ min: 0n, max: BigInt(channels - 1) }).width;
}

/** The input beat with the newest sample of a result, counting both within a channel. */
export function beatOfResult(filter: TaggedFilter, result: number, phase = filter.phase): number {
  const { interpolate, decimate, lanes } = filter;
  return Math.floor((result * decimate + Math.max(0, phase)) / (interpolate * lanes));
}

/** The input beat that completes an output beat. */
export function completingBeat(filter: TaggedFilter, beat: number, phase?: number): number {
  return beatOfResult(filter, (beat + 1) * filter.outputLanes - 1, phase);
}

/** The tags of an output beat, from the input beats of its channel. */
export function tagsOf(
  filter: TaggedFilter,
  inputAt: (beat: number) => Beat,
  beat: number,
  channel: number,
): Pick<Beat, 'last' | 'user'> {
  const { framing, userWidth, channels } = filter;
  const own = userWidth ? (inputAt(completingBeat(filter, beat, 0)).user ?? 0n) : 0n;
  const user = (own << BigInt(channelBits(filter))) | BigInt(channel);
  const tags = userWidth || channels > 1 ? { user } : {};
  if (framing === undefined) return tags;
  if (framing === 'vector') return { ...tags, last: channel === channels - 1 };

  const newest = completingBeat(filter, beat);
  if (completingBeat(filter, beat + 1) === newest) return { ...tags, last: false };
  let last = inputAt(newest).last === true;
  const first = beat === 0 ? 0 : completingBeat(filter, beat - 1) + 1;
  for (let skipped = first; skipped < newest; skipped++) last ||= inputAt(skipped).last === true;
  return { ...tags, last };
}

function hasFewerOutputs({ interpolate, decimate, lanes, outputLanes }: TaggedFilter): boolean {
  return lanes * interpolate < outputLanes * decimate;
}

export function tagEvents(filter: TaggedFilter): StreamEvent[] {
  const event = (name: string, meaning: string): StreamEvent => ({
    name,
    meaning,
    isHarmless: true,
  });
  if (filter.framing === 'vector') {
    return [
      event(PORTS.unexpectedLast, 'An input before the last channel had tlast, which is ignored'),
      event(PORTS.missingLast, 'An input of the last channel had no tlast, which is ignored'),
    ];
  }
  if (filter.framing === undefined || !hasFewerOutputs(filter)) return [];
  const meaning = 'An input that completes no output had tlast, which goes to the next output';
  return [event(PORTS.unexpectedLast, meaning)];
}

export function countTagFaults(filter: TaggedFilter, beats: readonly Beat[]): EventCounts {
  const { framing, channels } = filter;
  if (tagEvents(filter).length === 0) return {};
  let [unexpected, missing, output] = [0, 0, 0];
  beats
    .filter(({ control }) => !control)
    .forEach(({ last }, index) => {
      const round = Math.floor(index / channels);
      while (completingBeat(filter, output) < round) output++;
      const isDue =
        framing === 'vector'
          ? index % channels === channels - 1
          : completingBeat(filter, output) === round;
      if (last && !isDue) unexpected++;
      if (!last && isDue) missing++;
    });
  return {
    [PORTS.unexpectedLast]: unexpected,
    ...(framing === 'vector' && { [PORTS.missingLast]: missing }),
  };
}

/** What the tags add to each stream. */
export function tagStreams(filter: TaggedFilter): Record<'input' | 'output', Partial<Stream>> {
  const { framing, userWidth = 0 } = filter;
  const low = channelBits(filter);
  const framed = framing && { framed: true, isLastCarried: true };
  const last =
    framing === 'vector' ? 'High for the last channel' : 'It travels from input to output';
  const user = [
    ...(low > 0 ? [`The channel of the result${userWidth ? `, in the low ${low} bits` : ''}`] : []),
    userWidth ? "The input's tuser" + (low > 0 ? ' lies above' : '') : 'The channels come in turn',
  ].join('. ');
  const meanings = { ...(framing && { last }) };
  return {
    input: { ...framed, ...(userWidth > 0 && { userWidth }), meanings },
    output: {
      ...framed,
      ...(low + userWidth > 0 && { userWidth: low + userWidth }),
      meanings: { ...meanings, ...(low + userWidth > 0 && { user }) },
    },
  };
}

/** Test inputs with tags. Vectors are now and then marked wrongly. */
export function withRandomTags(
  { framing, userWidth, channels }: TaggedFilter,
  beats: readonly Beat[],
  random: Random,
): Beat[] {
  let index = 0;
  return beats.map((beat) => {
    if (beat.control) return beat;
    const endsVector = ++index % channels === 0;
    return {
      ...beat,
      ...(framing === 'packet' && { last: random.chance(0.1) }),
      ...(framing === 'vector' && { last: endsVector !== random.chance(0.03) }),
      ...(userWidth && { user: random.within({ min: 0n, max: 2n ** BigInt(userWidth) - 1n }) }),
    };
  });
}

export function describeTags({ framing, userWidth, decimate }: TaggedFilter): Fact[] {
  const packet = 'on the last output that its input completes, or else on the next';
  const source = decimate > 1 ? 'that an output would use at --phase 0' : 'that an output uses';
  return [
    ...(framing
      ? [{ label: 'tlast', value: framing === 'packet' ? packet : 'on the last channel' }]
      : []),
    ...(userWidth ? [{ label: 'tuser', value: `that of the newest input ${source}` }] : []),
  ];
}
