import { at, rangeOf, times } from '@tapwright/core';
import type { Beat, Control, Random } from '@tapwright/core';
import { reloadedTaps } from './changes.js';
import type { FilterChanges } from './changes.js';

/** Control beats for a test, and the taps that the samples after them should exercise. */
interface TestChange {
  readonly beats: readonly Beat[];
  readonly taps: readonly bigint[];
}

function packet(control: Control, words: readonly (bigint | number)[], isEnded = true): Beat[] {
  return words.map((word, index) => ({
    control,
    lanes: [BigInt(word)],
    last: isEnded && index === words.length - 1,
  }));
}

/** The transfers that pick a set: one for all the channels, or one for each. */
export function configPacket({ channelSets }: FilterChanges, sets: readonly number[]): Beat[] {
  return channelSets ? packet('config', sets) : [{ control: 'config', lanes: sets.map(BigInt) }];
}

function configBeats(changes: FilterChanges, set: number): Beat[] {
  return configPacket(
    changes,
    times(changes.channelSets?.length ?? 1, () => set),
  );
}

/** The transfers that bring new taps for a set. */
export function reloadBeats(
  changes: FilterChanges,
  taps: readonly bigint[],
  set: number,
  isEnded = true,
): Beat[] {
  const words = taps.slice(0, reloadedTaps(changes));
  return packet('reload', changes.reloadPacket?.hasSet ? [set, ...words] : words, isEnded);
}

/** Mixes the sets, in a whole packet, a short one, and one without `tlast`. */
function channelChanges({ sets, channelSets }: FilterChanges, random: Random): TestChange[] {
  if (!channelSets) return [];
  const drawn = (): number[] => channelSets.map(() => random.integer(0, sets.length - 1));
  const packets = [
    packet('config', drawn()),
    packet('config', drawn().slice(1)),
    packet('config', drawn(), false),
  ];
  return packets.map((beats) => ({ beats, taps: at(sets, 0) }));
}

function reloads(changes: FilterChanges, random: Random): TestChange[] {
  const { sets, reloadFormat, reloadPacket } = changes;
  if (!reloadFormat) return [];
  const range = rangeOf(reloadFormat);
  const { length } = at(sets, 0);
  const drawn = (): bigint[] => {
    const words = times(reloadedTaps(changes), () => random.within(range));
    return times(length, (tap) => words[tap] ?? at(words, length - 1 - tap));
  };
  const [first, second, third] = [drawn(), drawn(), drawn()];
  const extreme = times(length, () => range.min);
  const lastSet = sets.length - 1;
  const [apply, applyToLast] = [configBeats(changes, 0), configBeats(changes, lastSet)];
  const load = (taps: readonly bigint[], set = 0, isEnded = true): Beat[] =>
    reloadBeats(changes, taps, set, isEnded);
  return [
    // The old filter runs on while the new one loads.
    { beats: load(first), taps: at(sets, 0) },
    { beats: apply, taps: first },
    { beats: [...load(extreme, 0, false), ...apply, ...load(drawn())], taps: extreme },
    // A short reload drops the one that was waiting too.
    { beats: [...load(drawn()).slice(1), ...apply], taps: extreme },
    { beats: [...load(drawn()), ...load(second), ...apply, ...apply], taps: second },
    { beats: [...load(third, lastSet), ...applyToLast], taps: third },
    ...(sets.length > 1
      ? [
          { beats: apply, taps: second },
          { beats: applyToLast, taps: third },
        ]
      : []),
    // One set is replaced while another stays in force.
    ...(reloadPacket?.hasSet
      ? [
          { beats: [...load(first), ...applyToLast], taps: third },
          { beats: apply, taps: first },
        ]
      : []),
  ];
}

/** Visits every set, and reloads in every way that the ports allow. */
export function filterChanges(changes: FilterChanges, random: Random): TestChange[] {
  const { sets } = changes;
  const order = sets.length > 1 ? [...sets.keys()].reverse() : [];
  return [
    ...order.map((set) => ({ beats: configBeats(changes, set), taps: at(sets, set) })),
    ...reloads(changes, random),
    ...channelChanges(changes, random),
  ];
}
