import { at, times } from '@tapwright/core';
import type { Instruction } from './program.js';

/** The partial schedules that the search keeps after each element. */
const BEAM = 32;

/** For each clock of the period, the instructions that an element runs, by their index. */
export type Slots = readonly (readonly number[])[];

interface Partial {
  readonly elements: readonly Slots[];
  readonly units: number;
  /** The instructions that are left, the most urgent first. */
  readonly pending: readonly number[];
}

export function unitsOf(slots: Slots): number {
  return Math.max(...slots.map(({ length }) => length));
}

/** The clocks from each instruction to the end, on the longest path. */
function pathLengths(instructions: readonly Instruction[]): number[] {
  const lengths = instructions.map(() => 1);
  for (const [index, { after, notBefore }] of [...instructions.entries()].reverse()) {
    const length = at(lengths, index);
    for (const earlier of after) lengths[earlier] = Math.max(at(lengths, earlier), length + 1);
    for (const earlier of notBefore) lengths[earlier] = Math.max(at(lengths, earlier), length);
  }
  return lengths;
}

/** List scheduling of one more element, with up to this many units. */
function extended(
  instructions: readonly Instruction[],
  partial: Partial,
  period: number,
  units: number,
): Partial {
  const pending = new Set(partial.pending);
  const slots = times(period, () => {
    const slot: number[] = [];
    for (const index of pending) {
      if (slot.length === units) break;
      const { after, notBefore } = at(instructions, index);
      if (
        after.some((earlier) => pending.has(earlier) || slot.includes(earlier)) ||
        notBefore.some((earlier) => pending.has(earlier))
      )
        continue;
      slot.push(index);
      pending.delete(index);
    }
    return slot;
  });
  return {
    elements: [...partial.elements, slots],
    units: partial.units + unitsOf(slots),
    pending: [...pending],
  };
}

/** Searches the units of each element for the fewest units in all, and then the fewest elements. */
export function schedule(instructions: readonly Instruction[], period: number): readonly Slots[] {
  const lengths = pathLengths(instructions);
  const leastUnits = ({ units, pending }: Partial): number =>
    units + Math.ceil(pending.length / period);
  const longestPath = ({ pending: [first] }: Partial): number =>
    first === undefined ? 0 : at(lengths, first);
  const successors = (partial: Partial): Partial[] => {
    const widest = extended(instructions, partial, period, Infinity);
    // With one clock a block, no slot is ever idle, so nothing is gained by holding back.
    const narrower = period === 1 ? 0 : widest.units - partial.units - 1;
    return [
      widest,
      ...times(narrower, (index) => extended(instructions, partial, period, index + 1)),
    ];
  };

  let best: Partial | undefined;
  const pending = [...instructions.keys()].sort((a, b) => at(lengths, b) - at(lengths, a));
  for (let beam: Partial[] = [{ elements: [], units: 0, pending }]; beam.length > 0;) {
    const next = beam
      .flatMap(successors)
      .sort(
        (a, b) =>
          leastUnits(a) - leastUnits(b) ||
          longestPath(a) - longestPath(b) ||
          a.pending.length - b.pending.length,
      );
    const finished = next.find((each) => each.pending.length === 0);
    if (finished && finished.units < (best?.units ?? Infinity)) best = finished;
    const distinct = new Map(next.map((each) => [`${each.units}: ${each.pending.join()}`, each]));
    beam = [...distinct.values()]
      .filter((each) => leastUnits(each) < (best?.units ?? Infinity))
      .slice(0, BEAM);
  }
  return (best as Partial).elements;
}
