import {
  at,
  chunks,
  formatOf,
  InputError,
  plural,
  PORTS,
  rangeOf,
  signed,
  times,
} from '@tapwright/core';
import type {
  Beat,
  EventCounts,
  Fact,
  Format,
  Quantised,
  Quantising,
  Random,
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
  reload: z
    .boolean()
    .optional()
    .describe(
      'Takes new taps of --coeff-width bits on s_axis_reload. s_axis_config applies them, to the set that it names.',
    ),
};

/** How a filter's taps can change while it runs. */
export interface FilterChanges {
  /** The filters to choose from, all equally long. The first applies after reset. */
  readonly sets: readonly (readonly bigint[])[];
  /** The format of a tap, if taps can be reloaded. */
  readonly reloadFormat?: Format;
}

export function specifyChanges(
  given: z.output<z.ZodObject<typeof changeFields>> & Quantising,
  { values, width }: Quantised,
  warn: Warn,
): FilterChanges {
  const { coeffSets = 1, reload, coeffWidth } = given;
  if (values.length % coeffSets !== 0) {
    throw new InputError(
      `--coeff-sets is ${coeffSets}, but ${values.length} taps make no ${coeffSets} filters of equal length. ` +
        'Fill the short ones with zeros.',
      'coeffSets',
    );
  }
  const reloadFormat = reload ? signed(coeffWidth ?? Math.max(2, width)) : undefined;
  if (reloadFormat && coeffWidth === undefined) {
    const { min, max } = rangeOf(reloadFormat);
    warn(
      `Reloaded taps have ${reloadFormat.width} bits, as the first ones do, so they must be ${min} to ${max}. ` +
        '--coeff-width changes that.',
    );
  }
  return { sets: chunks(values, values.length / coeffSets), reloadFormat };
}

export function changeStreams(
  { sets, reloadFormat }: FilterChanges,
  fraction: number,
): Pick<Streams, 'config' | 'reload' | 'events'> {
  const range = { min: 0n, max: BigInt(sets.length - 1) };
  const replaces =
    sets.length > 1
      ? 'The set that applies from this clock on. A reload that waits replaces it'
      : 'Any value. It applies the taps that were reloaded last';
  const config = {
    lanes: [{ ...inputLane('set', formatOf(range)), range }],
    ...(reloadFormat && { meanings: { data: replaces } }),
  };
  if (!reloadFormat) return sets.length > 1 ? { config } : {};
  const length = plural(at(sets, 0).length, 'tap');
  return {
    config,
    reload: { lanes: [{ ...inputLane('h', reloadFormat), fraction }], framed: true },
    events: [
      {
        name: PORTS.unexpectedReloadLast,
        meaning: `A reload ended before ${length}, and is dropped`,
      },
      {
        name: PORTS.missingReloadLast,
        meaning: `A reload of ${length} had no tlast. It still counts`,
      },
    ],
  };
}

/** Each sample, with the taps that its result is computed with. */
export function withTapsInForce(
  { sets }: FilterChanges,
  beats: readonly Beat[],
): { sample: bigint; taps: readonly bigint[] }[] {
  const stored = [...sets];
  let taps = at(sets, 0);
  let arriving: bigint[] = [];
  let waiting: readonly bigint[] | undefined;
  return beats.flatMap(({ lanes, last, control }) => {
    const value = at(lanes, 0);
    if (control === 'reload') {
      arriving.push(value);
      waiting = arriving.length === taps.length ? arriving : undefined;
      if (waiting || last) arriving = [];
    } else if (control === 'config') {
      taps = stored[Number(value)] = waiting ?? at(stored, Number(value));
      waiting = undefined;
    }
    return control ? [] : { sample: value, taps };
  });
}

export function countReloadFaults(changes: FilterChanges, beats: readonly Beat[]): EventCounts {
  if (!changes.reloadFormat) return {};
  let [arrived, unexpected, missing] = [0, 0, 0];
  for (const { last } of beats.filter(({ control }) => control === 'reload')) {
    const isWhole = ++arrived === at(changes.sets, 0).length;
    if (last && !isWhole) unexpected++;
    if (isWhole && !last) missing++;
    if (isWhole || last) arrived = 0;
  }
  return { [PORTS.unexpectedReloadLast]: unexpected, [PORTS.missingReloadLast]: missing };
}

/** Control beats for a test, and the taps that the samples after them should exercise. */
interface Change {
  readonly beats: readonly Beat[];
  readonly taps: readonly bigint[];
}

function configBeat(set: number): Beat {
  return { control: 'config', lanes: [BigInt(set)] };
}

function reloadBeats(taps: readonly bigint[], isEnded = true): Beat[] {
  return taps.map((tap, index) => ({
    control: 'reload',
    lanes: [tap],
    last: isEnded && index === taps.length - 1,
  }));
}

/** Visits every set, and reloads in every way that the ports allow. */
export function filterChanges({ sets, reloadFormat }: FilterChanges, random: Random): Change[] {
  const order = sets.length > 1 ? [...sets.keys()].reverse() : [];
  const visits = order.map((set) => ({ beats: [configBeat(set)], taps: at(sets, set) }));
  if (!reloadFormat) return visits;
  const range = rangeOf(reloadFormat);
  const { length } = at(sets, 0);
  const drawn = (): bigint[] => times(length, () => random.within(range));
  const [first, second, third] = [drawn(), drawn(), drawn()];
  const extreme = times(length, () => range.min);
  const apply = configBeat(0);
  const applyToLast = configBeat(sets.length - 1);
  return [
    ...visits,
    // The old filter runs on while the new one loads.
    { beats: reloadBeats(first), taps: at(sets, 0) },
    { beats: [apply], taps: first },
    { beats: [...reloadBeats(extreme, false), apply, ...reloadBeats(drawn())], taps: extreme },
    // A short reload drops the one that was waiting too.
    { beats: [...reloadBeats(drawn().slice(1)), apply], taps: extreme },
    { beats: [...reloadBeats(drawn()), ...reloadBeats(second), apply, apply], taps: second },
    { beats: [...reloadBeats(third), applyToLast], taps: third },
    ...(sets.length > 1
      ? [
          { beats: [apply], taps: second },
          { beats: [applyToLast], taps: third },
        ]
      : []),
  ];
}

export function describeChanges({ sets, reloadFormat }: FilterChanges): Fact[] {
  const picking = `${sets.length}, picked on s_axis_config; set 0 after reset`;
  const choice = sets.length > 1 ? [{ label: 'Sets of taps', value: picking }] : [];
  if (!reloadFormat) return choice;
  const value =
    `${plural(at(sets, 0).length, 'word')} of ${reloadFormat.width} bits on s_axis_reload, h[0] first; ` +
    `the next transfer on s_axis_config applies them${sets.length > 1 ? ', in place of the set that it names' : ''}`;
  return [...choice, { label: 'Reload', value }];
}
