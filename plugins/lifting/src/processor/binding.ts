import { at, hull, sumOf, times } from '@tapwright/core';
import type { Range } from '@tapwright/core';
import { nameOf } from './program.js';
import type { Instruction, Operand, Program } from './program.js';
import { unitsOf } from './schedule.js';
import type { Slots } from './schedule.js';

/** The instruction of a unit on each clock of the period. */
export type Unit = readonly (Instruction | undefined)[];

/** The registers that an element has for one channel: the one that it is handed, and the delays that it owns. */
interface Chain {
  readonly youngest: number;
  readonly oldest: number;
  /** The age that goes on to the next element. */
  readonly handed: number;
  readonly range: Range;
}

/** A lifting processing element: a register bank, and the units that work on it. */
export interface Element {
  readonly chains: readonly Chain[];
  readonly units: readonly Unit[];
}

/** Gives each instruction to the unit that has its operands already, which keeps the multiplexers small. */
function bindUnits(slots: readonly (readonly Instruction[])[], count: number): Unit[] {
  const units = times(count, () => ({
    program: slots.map((): Instruction | undefined => undefined),
    wired: new Set<string>(),
  }));
  const wiresOf = ({ target, sources }: Instruction): string[] => [
    `to ${nameOf(target)}`,
    ...sources.map(nameOf),
  ];
  slots.forEach((instructions, slot) => {
    for (const instruction of instructions) {
      const shared = ({ wired }: (typeof units)[number]): number =>
        wiresOf(instruction).filter((wire) => wired.has(wire)).length;
      const unit = at(
        units.filter(({ program }) => !program[slot]).sort((a, b) => shared(b) - shared(a)),
        0,
      );
      unit.program[slot] = instruction;
      for (const wire of wiresOf(instruction)) unit.wired.add(wire);
    }
  });
  return units.map(({ program }) => program);
}

function agesOf(operands: readonly Operand[], channel: number): number[] {
  return operands.filter((operand) => operand.channel === channel).map(({ age }) => age);
}

/** Maps the operands to registers. The element that first reads an older word owns that delay. */
export function bind(
  { instructions, results }: Program,
  scheduled: readonly Slots[],
  inputs: readonly Range[],
): Element[] {
  const own = scheduled.map((slots) =>
    slots
      .flat()
      .sort((a, b) => a - b)
      .map((index) => at(instructions, index)),
  );
  const used = own.map((list) => list.flatMap(({ target, sources }) => [target, ...sources]));
  let arriving = inputs.map((range) => ({ age: 0, range }));

  return scheduled.map((slots, element) => {
    const isLast = element === scheduled.length - 1;
    const later = [...used.slice(element + 1).flat(), ...results];
    const writesTo = (channel: number): Range[] =>
      at(own, element)
        .filter(({ step }) => step.target === channel)
        .map(({ step }) => step.range);
    const chains = arriving.map(({ age: youngest, range }, channel): Chain => {
      const oldest = Math.max(
        youngest,
        ...agesOf([...at(used, element), ...(isLast ? results : [])], channel),
      );
      return {
        youngest,
        oldest,
        handed: Math.min(oldest, ...agesOf(later, channel)),
        range: hull([range, ...writesTo(channel)]),
      };
    });
    arriving = arriving.map(({ range }, channel) => ({
      age: at(chains, channel).handed,
      range: writesTo(channel).at(-1) ?? range,
    }));
    const listed = slots.map((slot) => slot.map((index) => at(instructions, index)));
    return { chains, units: bindUnits(listed, unitsOf(slots)) };
  });
}

export function countRegisters(elements: readonly Element[]): number {
  const chains = elements.flatMap((element) => element.chains);
  return sumOf(chains, ({ youngest, oldest }) => oldest - youngest + 1);
}
