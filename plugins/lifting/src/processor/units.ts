import { addTerm, withOffset } from '@tapwright/blocks/arithmetic';
import { bySlot, multiplexer } from '@tapwright/blocks/control';
import {
  add,
  at,
  bitLength,
  constant,
  constantValue,
  multiply,
  shiftLeft,
  shiftRight,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { isScaling } from '@tapwright/kernels/lifting';
import { roundingOffset } from '../arithmetic.js';
import type { Unit } from './binding.js';
import type { Instruction, Operand } from './program.js';

/** What a processing unit finds in its element. */
interface Surroundings {
  readonly datapath: Scope;
  /** For the instruction ROM, whose fields are tables of their own. */
  readonly control: Scope;
  /** Starts the names of those tables. */
  readonly name: string;
  readonly slot: Signal;
  readonly register: (operand: Operand) => Signal;
}

/** Builds a unit, and gives the word that it writes. */
export type UnitBuilder = (unit: Unit, surroundings: Surroundings) => Signal;

const ZERO = constant(0);

function field(
  unit: Unit,
  { control, name, slot }: Surroundings,
  label: string,
  valueOf: (instruction: Instruction) => number,
): Signal {
  return control.named(
    label,
    bySlot(
      control,
      `${name}_${label}`,
      slot,
      unit.map((instruction) => instruction && valueOf(instruction)),
    ),
  );
}

/** A multiplexer over the different signals that the instructions pick. */
function choice(
  unit: Unit,
  surroundings: Surroundings,
  label: string,
  pick: (instruction: Instruction) => Signal,
): Signal {
  const choices = [
    ...new Set(unit.flatMap((instruction) => (instruction ? pick(instruction) : []))),
  ];
  const selector = field(unit, surroundings, `${label}_select`, (instruction) =>
    choices.indexOf(pick(instruction)),
  );
  return surroundings.datapath.named(
    label,
    multiplexer(surroundings.datapath, label, selector, choices),
  );
}

function operands(unit: Unit, surroundings: Surroundings): { a: Signal; b: Signal } {
  const { register } = surroundings;
  return {
    a: choice(unit, surroundings, 'a', ({ sources }) => register(at(sources, 0))),
    b: choice(unit, surroundings, 'b', ({ step, target }) =>
      isScaling(step) ? ZERO : register(target),
    ),
  };
}

/** `b + c * a`, rounded. With two taps, `a` is the sum of two registers. */
export const multiplyingUnit: UnitBuilder = (unit, surroundings) => {
  const { datapath, register } = surroundings;
  const { a, b } = operands(unit, surroundings);
  const second = choice(unit, surroundings, 'a2', ({ sources: [, other] }) =>
    other ? register(other) : ZERO,
  );
  const operand = constantValue(second) === 0n ? a : datapath.wire('a_sum', add(a, second));

  const fraction = Math.max(...unit.map((instruction) => instruction?.step.fraction ?? 0));
  const coefficient = field(
    unit,
    surroundings,
    'c',
    ({ step }) =>
      Number(at(step.taps, 0).value) *
      2 ** (fraction - step.fraction) *
      (step.isSubtracted ? -1 : 1),
  );
  const offset = field(unit, surroundings, 'rounding', ({ step }) =>
    Number(roundingOffset(step, fraction)),
  );
  const product = datapath.wire('product', multiply(operand, coefficient));
  return datapath.wire(
    'result',
    shiftRight(datapath.wire('total', add(withOffset(b, fraction, offset), product)), fraction),
  );
};

/** The places by which an instruction of one signed digit shifts its source up. */
function shiftOf({ step }: Instruction): number {
  return bitLength(at(step.taps, 0).value) - 1 - step.fraction;
}

/** `b ± a`, with `a` shifted by a multiplexer over wires. */
export const shiftingUnit: UnitBuilder = (unit, surroundings) => {
  const { datapath } = surroundings;
  const { a, b } = operands(unit, surroundings);
  const wirings = new Map<number, Signal>();
  const shifted = choice(unit, surroundings, 'shifted', (instruction) => {
    if (at(instruction.step.taps, 0).value === 0n) return ZERO;
    const shift = shiftOf(instruction);
    if (!wirings.has(shift))
      wirings.set(shift, shift < 0 ? shiftRight(a, -shift) : shiftLeft(a, shift));
    return wirings.get(shift) as Signal;
  });
  const subtracts = field(unit, surroundings, 'subtracts', ({ step }) =>
    Number(step.isSubtracted ?? false),
  );
  const term = { signal: shifted, negate: subtracts };
  return datapath.wire('result', addTerm(datapath, 'result', b, term));
};
