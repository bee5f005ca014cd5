import { outputCount, requireValid } from '@tapwright/blocks/lifetimes';
import type { Schedule } from '@tapwright/blocks/lifetimes';
import { at, times } from '@tapwright/core';

/** An addressable shift register, whose address 0 holds the word that was shifted in last. */
export interface ShiftRegister {
  /** The input lane that feeds it. */
  readonly input: number;
  readonly depth: number;
  /** For each slot of the period, whether it shifts. */
  readonly shifts: readonly boolean[];
  /** For each slot, the address, if it is read then. */
  readonly addresses: readonly (number | undefined)[];
}

/** Where an output lane gets its word: from a shift register, or straight from an input lane. */
export type Tap = { readonly shiftRegister: number } | { readonly input: number };

export interface ShiftRegisterMap {
  readonly shiftRegisters: readonly ShiftRegister[];
  /** For each output lane and each slot in which it has a word. */
  readonly taps: readonly (readonly (Tap | undefined)[])[];
}

export const SHIFTINGS = ['gated', 'free'] as const;
export type Shifting = (typeof SHIFTINGS)[number];

/** A shift register while reads are being assigned to it. */
interface Draft {
  readonly input: number;
  readonly outputs: Set<number>;
  /** By slot of the read. */
  readonly delays: Map<number, { written: number; read: number }>;
}

function finish({ input, delays }: Draft, period: number, shifting: Shifting): ShiftRegister {
  const writeSlots = new Set([...delays.values()].map(({ written }) => written % period));
  const shifts = times(period, (slot) => shifting === 'free' || writeSlots.has(slot));
  const earlier = [0];
  for (const isShifting of shifts) earlier.push(at(earlier, -1) + Number(isShifting));
  const shiftsBefore = (cycle: number): number =>
    Math.floor(cycle / period) * at(earlier, -1) + at(earlier, cycle % period);

  const addresses = times(period, (slot) => {
    const delay = delays.get(slot);
    return delay && shiftsBefore(delay.read) - shiftsBefore(delay.written + 1);
  });
  const depth = addresses.reduce<number>((most, address = 0) => Math.max(most, address + 1), 1);
  return { input, depth, shifts, addresses };
}

/**
 * Maps a schedule to shift registers with one read port each. An input lane gets as many as it has
 * words read in one slot. A `free` one shifts on every clock. A `gated` one shifts only when it
 * takes a word, so it is never deeper.
 */
export function mapToShiftRegisters(
  schedule: Schedule,
  shifting: Shifting = 'gated',
): ShiftRegisterMap {
  requireValid(schedule);
  const { period, words } = schedule;
  const drafts: Draft[] = [];
  const taps = times(outputCount(schedule), () => times<Tap | undefined>(period, () => undefined));

  for (const { input, written, reads } of words) {
    for (const { output, cycle } of reads) {
      const slot = cycle % period;
      if (cycle === written) {
        at(taps, output)[slot] = { input };
        continue;
      }
      const own = drafts.filter((draft) => draft.input === input);
      const idle = own.filter(({ delays }) => !delays.has(slot));
      const chosen =
        own.find(
          ({ delays }) => delays.get(slot)?.read === cycle && delays.get(slot)?.written === written,
        ) ??
        // One that feeds this output already adds no input to its multiplexer.
        idle.find(({ outputs }) => outputs.has(output)) ??
        idle[0] ??
        at(drafts, drafts.push({ input, outputs: new Set(), delays: new Map() }) - 1);
      chosen.delays.set(slot, { written, read: cycle });
      chosen.outputs.add(output);
      at(taps, output)[slot] = { shiftRegister: drafts.indexOf(chosen) };
    }
  }
  return { shiftRegisters: drafts.map((draft) => finish(draft, period, shifting)), taps };
}
