import { at, bitLength, PORTS } from '@tapwright/core';
import type { Beat, Control, EventCounts } from '@tapwright/core';
import { reloadLength } from './changes.js';
import type { FilterChanges } from './changes.js';

/** A whole reload that has not been applied yet. */
interface Reload {
  readonly taps: readonly bigint[];
  /** Missing if the next transfer on the config channel names it. */
  readonly set?: number;
}

function reloadOf({ sets, reloadPacket }: FilterChanges, packet: readonly bigint[]): Reload {
  const words = packet.slice(reloadPacket?.hasSet ? 1 : 0);
  const taps = at(sets, 0).map((_, tap, { length }) => words[tap] ?? at(words, length - 1 - tap));
  if (!reloadPacket?.hasSet) return { taps };
  const set = Number(BigInt.asUintN(bitLength(BigInt(sets.length - 1)), at(packet, 0)));
  return { taps, set: set < sets.length ? set : 0 };
}

/** Each data beat, with the taps that were in force when it was taken. */
export function withTapsInForce(
  changes: FilterChanges,
  beats: readonly Beat[],
): { beat: Beat; taps: readonly bigint[] }[] {
  const stored = [...changes.sets];
  const chosen = [...(changes.channelSets ?? [0])];
  let arriving: bigint[] = [];
  let waiting: Reload | undefined;
  let [configured, taken] = [0, 0];
  return beats.flatMap((beat) => {
    const value = at(beat.lanes, 0);
    if (beat.control === 'reload') {
      const isWhole = arriving.push(value) === reloadLength(changes);
      waiting = isWhole ? reloadOf(changes, arriving) : undefined;
      if (isWhole || beat.last) arriving = [];
    } else if (beat.control === 'config') {
      if (waiting) stored[waiting.set ?? Number(value)] = waiting.taps;
      waiting = undefined;
      chosen[configured] = Number(value);
      configured = beat.last ? 0 : (configured + 1) % chosen.length;
    }
    return beat.control ? [] : { beat, taps: at(stored, at(chosen, taken++ % chosen.length)) };
  });
}

/** The packets of a control channel that end early, and those that lack their `tlast`. */
function packetFaults(beats: readonly Beat[], channel: Control, length: number): [number, number] {
  let [arrived, unexpected, missing] = [0, 0, 0];
  for (const { last } of beats.filter(({ control }) => control === channel)) {
    const isWhole = ++arrived === length;
    if (last && !isWhole) unexpected++;
    if (isWhole && !last) missing++;
    if (isWhole || last) arrived = 0;
  }
  return [unexpected, missing];
}

export function countChangeFaults(changes: FilterChanges, beats: readonly Beat[]): EventCounts {
  const counts: Record<string, number> = {};
  if (changes.reloadFormat) {
    const faults = packetFaults(beats, 'reload', reloadLength(changes));
    [counts[PORTS.unexpectedReloadLast], counts[PORTS.missingReloadLast]] = faults;
  }
  if (changes.channelSets) {
    const faults = packetFaults(beats, 'config', changes.channelSets.length);
    [counts[PORTS.unexpectedConfigLast], counts[PORTS.missingConfigLast]] = faults;
  }
  return counts;
}
