import { formatOf, plural, PORTS, sumOf } from '@tapwright/core';
import type { Beat, EventCounts, Fact, Random, Stream, StreamEvent } from '@tapwright/core';
import { z } from 'zod';
import type { FilterLanes } from './lanes.js';
import type { FilterRate } from './rate.js';

const FRAMINGS = ['packet', 'vector'] as const;
const CHANNEL_IDS = ['output', 'input', 'both', 'none'] as const;
const MOST_USER_BITS = 256;
const PACKET_END_CHANCE = 0.1;
const FAULT_CHANCE = 0.03;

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
  channelId: z.enum(CHANNEL_IDS).optional().meta({
    description:
      "Which tuser has the channel's number. By default, the output's. A wrong one at the input raises an event.",
    neutral: 'output',
  }),
  dataValid: z
    .boolean()
    .optional()
    .describe(
      "Adds AMD's data valid flag as bit 0 of the output's tuser. It is always high, as reset clears the history.",
    ),
};

/** What travels beside the samples. */
export interface FilterTags {
  readonly framing?: (typeof FRAMINGS)[number];
  readonly userWidth?: number;
  readonly channelId?: (typeof CHANNEL_IDS)[number];
  readonly dataValid?: boolean;
}

type TaggedFilter = FilterTags & FilterRate & FilterLanes;

/** The bits that the channel's number takes in one of the two `tuser` ports. */
function channelBits(
  { channels, channelId = 'output' }: TaggedFilter,
  end: 'input' | 'output',
): number {
  if (channels === 1 || (channelId !== end && channelId !== 'both')) return 0;
  return formatOf({ min: 0n, max: BigInt(channels - 1) }).width;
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
  const { framing, userWidth, channels, dataValid } = filter;
  const idBits = channelBits(filter, 'output');
  const given = userWidth ? (inputAt(completingBeat(filter, beat, 0)).user ?? 0n) : 0n;
  const own = given >> BigInt(channelBits(filter, 'input'));
  const fields = idBits > 0 ? (own << BigInt(idBits)) | BigInt(channel) : own;
  const user = dataValid ? (fields << 1n) | 1n : fields;
  const tags = userWidth || idBits > 0 || dataValid ? { user } : {};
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

function event(name: string, meaning: string): StreamEvent {
  return { name, meaning, isHarmless: true };
}

function framingEvents(filter: TaggedFilter): StreamEvent[] {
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

export function tagEvents(filter: TaggedFilter): StreamEvent[] {
  const wrongId = event(
    PORTS.wrongChannel,
    "An input's tuser named another channel than was due, which is ignored",
  );
  return [...framingEvents(filter), ...(channelBits(filter, 'input') > 0 ? [wrongId] : [])];
}

export function countTagFaults(filter: TaggedFilter, beats: readonly Beat[]): EventCounts {
  const data = beats.filter(({ control }) => !control);
  const idBits = channelBits(filter, 'input');
  const wrong = data.filter(
    ({ user = 0n }, index) => BigInt.asUintN(idBits, user) !== BigInt(index % filter.channels),
  );
  return {
    ...countFramingFaults(filter, data),
    ...(idBits > 0 && { [PORTS.wrongChannel]: wrong.length }),
  };
}

function countFramingFaults(filter: TaggedFilter, beats: readonly Beat[]): EventCounts {
  const { framing, channels } = filter;
  if (framingEvents(filter).length === 0) return {};
  let [unexpected, missing, output] = [0, 0, 0];
  beats.forEach(({ last }, index) => {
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

/** The fields of one of the two `tuser` ports, the lowest first. */
function userFields(
  filter: TaggedFilter,
  end: 'input' | 'output',
): { bits: number; meaning: string }[] {
  const fields = [
    { bits: end === 'output' && filter.dataValid ? 1 : 0, meaning: 'data valid, always high' },
    { bits: channelBits(filter, end), meaning: 'the channel' },
    { bits: filter.userWidth ?? 0, meaning: 'your own tag, which travels from input to output' },
  ];
  return fields.filter(({ bits }) => bits > 0);
}

/** What the tags add to one of the two streams. */
export function tagStream(filter: TaggedFilter, end: 'input' | 'output'): Partial<Stream> {
  const { framing } = filter;
  const fields = userFields(filter, end);
  const last =
    framing === 'vector' ? 'High for the last channel' : 'It travels from input to output';
  const listing = fields.map(({ bits, meaning }) => `${meaning} (${plural(bits, 'bit')})`);
  const user = `From bit 0 up: ${listing.join('; ')}`;
  return {
    ...(framing && { framed: true, isLastCarried: true }),
    ...(fields.length > 0 && { userWidth: sumOf(fields, ({ bits }) => bits) }),
    meanings: { ...(framing && { last }), ...(fields.length > 0 && { user }) },
  };
}

/** Test inputs with tags. Now and then, they mark the channels wrongly. */
export function withRandomTags(
  filter: TaggedFilter,
  beats: readonly Beat[],
  random: Random,
): Beat[] {
  const { framing, userWidth = 0, channels } = filter;
  const idBits = channelBits(filter, 'input');
  let index = 0;
  const userOf = (channel: number): bigint => {
    const own = random.within({ min: 0n, max: 2n ** BigInt(userWidth) - 1n });
    if (idBits === 0) return own;
    return (own << BigInt(idBits)) | BigInt(random.chance(FAULT_CHANCE) ? 0 : channel);
  };
  return beats.map((beat) => {
    if (beat.control) return beat;
    const channel = index++ % channels;
    return {
      ...beat,
      ...(framing === 'packet' && { last: random.chance(PACKET_END_CHANCE) }),
      ...(framing === 'vector' && {
        last: (channel === channels - 1) !== random.chance(FAULT_CHANCE),
      }),
      ...(userWidth + idBits > 0 && { user: userOf(channel) }),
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
