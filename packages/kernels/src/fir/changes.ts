import { at, chunks, formatOf, InputError, plural, PORTS, rangeOf, signed } from '@tapwright/core';
import type {
  Fact,
  Format,
  Quantised,
  Quantising,
  Stream,
  StreamEvent,
  Streams,
  Warn,
} from '@tapwright/core';
import { z } from 'zod';
import { inputLane } from '../kit/weighted-sum.js';

const MOST_SETS = 256;

export const changeFields = {
  coeffSets: z.int().min(2).max(MOST_SETS).optional().meta({
    description: 'The taps are this many filters, one after another. s_axis_config picks one.',
    placeholder: 'N',
  }),
  channelSets: z.array(z.int().min(0)).optional().meta({
    description:
      'The set that each channel starts with. s_axis_config then takes a packet with a word for each channel.',
    placeholder: 'A,B,...',
  }),
  reload: z
    .boolean()
    .optional()
    .describe(
      'Takes new taps of --coeff-width bits on s_axis_reload. s_axis_config applies them, to the set that it names.',
    ),
  reloadSymmetric: z
    .boolean()
    .optional()
    .describe(
      'The same for symmetric filters: a reload sends the first half of the taps, and the core keeps its pre-adders.',
    ),
  reloadSetFirst: z
    .boolean()
    .optional()
    .describe('A reload starts with the number of the set that it replaces.'),
};

type Given = z.output<z.ZodObject<typeof changeFields>> & Quantising & { channels?: number };

/** How a filter's taps can change while it runs. */
export interface FilterChanges {
  /** The filters to choose from, all equally long. The first applies after reset. */
  readonly sets: readonly (readonly bigint[])[];
  /** The set of each channel after reset, if each has its own. */
  readonly channelSets?: readonly number[];
  /** The format of a tap, if taps can be reloaded. */
  readonly reloadFormat?: Format;
  /** Whether a reload has only the first half of the taps, and whether its set's number comes first. */
  readonly reloadPacket?: { readonly isHalf: boolean; readonly hasSet: boolean };
}

/** How many of the taps a reload sends. */
export function reloadedTaps({ sets, reloadPacket }: FilterChanges): number {
  return Math.ceil(at(sets, 0).length / (reloadPacket?.isHalf ? 2 : 1));
}

/** The words of a reload. */
export function reloadLength(changes: FilterChanges): number {
  return reloadedTaps(changes) + (changes.reloadPacket?.hasSet ? 1 : 0);
}

function requireChannelSets({ channelSets, coeffSets, channels = 1 }: Given): void {
  if (!channelSets) return;
  const refuse = (message: string): InputError => new InputError(message, 'channelSets');
  if (coeffSets === undefined)
    throw refuse('--channel-sets is given, but the taps are one set. Add --coeff-sets.');
  if (channelSets.length !== channels) {
    throw refuse(
      `--channel-sets has ${plural(channelSets.length, 'number')}, but --channels is ${channels}. Give one for each channel.`,
    );
  }
  const unknown = channelSets.find((set) => set >= coeffSets);
  if (unknown !== undefined)
    throw refuse(`--channel-sets names set ${unknown}, but the sets are 0 to ${coeffSets - 1}.`);
}

function requireSymmetry(sets: FilterChanges['sets']): void {
  sets.forEach((taps, set) => {
    const tap = taps.findIndex((value, index) => value !== at(taps, -1 - index));
    if (tap < 0) return;
    throw new InputError(
      `--reload-symmetric needs symmetric taps, but ${sets.length > 1 ? `in set ${set}, ` : ''}tap ${tap} is ${at(taps, tap)} ` +
        `and tap ${taps.length - 1 - tap} is ${at(taps, -1 - tap)}. Use --reload.`,
      'reloadSymmetric',
    );
  });
}

function requireSetNumber(sets: number, format?: Format): void {
  const refuse = (rule: string): InputError =>
    new InputError(`--reload-set-first is given, but ${rule}.`, 'reloadSetFirst');
  if (!format) throw refuse('there are no reloads. Add --reload or --reload-symmetric');
  if (sets === 1) throw refuse('the taps are one set. Add --coeff-sets, or leave it out');
  if (rangeOf(format).max < sets - 1)
    throw refuse(
      `set ${sets - 1} does not fit a word of ${format.width} bits. Raise --coeff-width`,
    );
}

export function specifyChanges(
  given: Given,
  { values, width }: Quantised,
  warn: Warn,
): FilterChanges {
  const { coeffSets = 1, channelSets, coeffWidth } = given;
  const { reloadSymmetric: isHalf = false, reloadSetFirst: hasSet = false } = given;
  if (values.length % coeffSets !== 0) {
    throw new InputError(
      `--coeff-sets is ${coeffSets}, but ${values.length} taps make no ${coeffSets} filters of equal length. ` +
        'Fill the short ones with zeros.',
      'coeffSets',
    );
  }
  const sets = chunks(values, values.length / coeffSets);
  const reloadFormat =
    given.reload || isHalf ? signed(coeffWidth ?? Math.max(2, width)) : undefined;
  requireChannelSets(given);
  if (isHalf) requireSymmetry(sets);
  if (hasSet) requireSetNumber(coeffSets, reloadFormat);
  if (reloadFormat && coeffWidth === undefined) {
    const { min, max } = rangeOf(reloadFormat);
    warn(
      `Reloaded taps have ${reloadFormat.width} bits, as the first ones do, so they must be ${min} to ${max}. ` +
        '--coeff-width changes that.',
    );
  }
  return { sets, channelSets, reloadFormat, reloadPacket: reloadFormat && { isHalf, hasSet } };
}

function configMeaning({ sets, channelSets, reloadFormat, reloadPacket }: FilterChanges): string {
  if (sets.length === 1) return 'Any value. It applies the taps that were reloaded last';
  const choice = channelSets
    ? 'The set of each channel in turn, which applies to it from this clock on'
    : 'The set that applies from this clock on';
  if (!reloadFormat) return choice;
  return `${choice}. A reload that waits ${reloadPacket?.hasSet ? 'is applied too' : 'replaces it'}`;
}

function configStream(changes: FilterChanges): Stream {
  const { sets, channelSets, reloadFormat } = changes;
  const range = { min: 0n, max: BigInt(sets.length - 1) };
  return {
    lanes: [{ ...inputLane('set', formatOf(range)), range }],
    ...(channelSets && { framed: true }),
    ...((reloadFormat || channelSets) && { meanings: { data: configMeaning(changes) } }),
  };
}

export function changeEvents(changes: FilterChanges): StreamEvent[] {
  const length = plural(reloadLength(changes), changes.reloadPacket?.hasSet ? 'word' : 'tap');
  const reloading = [
    {
      name: PORTS.unexpectedReloadLast,
      meaning: `A reload ended before ${length}, and is dropped`,
    },
    {
      name: PORTS.missingReloadLast,
      meaning: `A reload of ${length} had no tlast. It still counts`,
    },
  ];
  const configuring = [
    {
      name: PORTS.unexpectedConfigLast,
      meaning: 'A packet of sets ended before the last channel. The others keep their sets',
    },
    { name: PORTS.missingConfigLast, meaning: 'A packet of sets had no tlast. It still counts' },
  ];
  return [...(changes.reloadFormat ? reloading : []), ...(changes.channelSets ? configuring : [])];
}

export function changeStreams(
  changes: FilterChanges,
  fraction: number,
): Pick<Streams, 'config' | 'reload'> {
  const { sets, reloadFormat, reloadPacket } = changes;
  const config = configStream(changes);
  if (!reloadFormat) return sets.length > 1 ? { config } : {};
  const reload = {
    lanes: [{ ...inputLane('h', reloadFormat), fraction }],
    framed: true,
    ...(reloadPacket?.hasSet && {
      meanings: { data: 'The number of the set to replace, and then each coefficient' },
    }),
  };
  return { config, reload };
}

export function describeChanges(changes: FilterChanges): Fact[] {
  const { sets, channelSets, reloadFormat, reloadPacket } = changes;
  const picking = channelSets
    ? `${sets.length}, picked for each channel on s_axis_config; ${new Set(channelSets).size > 1 ? channelSets.join(', ') : `set ${channelSets[0]}`} after reset`
    : `${sets.length}, picked on s_axis_config; set 0 after reset`;
  const choice = sets.length > 1 ? [{ label: 'Sets of taps', value: picking }] : [];
  if (!reloadFormat) return choice;
  const taps = reloadPacket?.isHalf ? `h[0] to h[${reloadedTaps(changes) - 1}]` : 'h[0] first';
  const order = reloadPacket?.hasSet ? `the number of a set and then the taps, ${taps}` : taps;
  const named = sets.length > 1 && !reloadPacket?.hasSet;
  const value =
    `${plural(reloadLength(changes), 'word')} of ${reloadFormat.width} bits on s_axis_reload, ${order}; ` +
    `the next transfer on s_axis_config applies them${named ? ', in place of the set that it names' : ''}`;
  return [...choice, { label: 'Reload', value }];
}
