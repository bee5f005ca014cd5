import { at, plural, sumOf, times } from '@tapwright/core';
import type { Fact, Listing } from '@tapwright/core';
import type { EicOptions } from '../options.js';
import { instructionsFor } from '../schedules/microcode.js';
import type { Instruction, SymmetricFilter } from '../schedules/microcode.js';
import type { MirroredPlan } from './plan.js';

export interface Filter extends SymmetricFilter {
  readonly coefficients: readonly bigint[];
  readonly accumulators: number;
  /** The number of the first of them. */
  readonly firstRegister: number;
}

/** The shape of the datapath, and the pace of its program. */
export interface Machine {
  /** By the parity of their centres. */
  readonly filters: readonly Filter[];
  /** The filters that each multiplier serves. */
  readonly lanes: readonly (readonly Filter[])[];
  /** Of the longer filter. */
  readonly reach: number;
  readonly clocksPerProduct: number;
  /** For an even and for an odd input. */
  readonly clocks: readonly [number, number];
}

/** A result is read on the step before an input's last, so that the next level can start on it at once. */
export const READ_BEFORE_END = 2;

export function machineFor(
  { halves }: MirroredPlan,
  lanes: number,
  timing: EicOptions['timing'],
): Machine {
  const reach = Math.max(...halves.map(({ length }) => length - 1));
  // Results leave in order, so those of a much shorter filter wait in accumulators of their own.
  const counts = halves.map(({ length }) => Math.ceil((reach + length) / 2));
  const longer = halves.findIndex(({ length }) => length > reach);
  const filters = halves.map((coefficients, parity) => ({
    parity,
    reach: coefficients.length - 1,
    coefficients,
    accumulators: at(counts, parity),
    firstRegister: parity === longer ? 0 : at(counts, longer),
  }));
  const ordered = filters.toSorted((a, b) => a.firstRegister - b.firstRegister);
  const served = lanes === 1 ? [ordered] : ordered.map((filter) => [filter]);
  const clocksPerProduct = timing === 'separate' ? 2 : 1;
  const clocksFor = (input: number): number => {
    const products = served.map(
      (own) => own.flatMap((filter) => instructionsFor(filter, input, 2)).length,
    );
    return Math.max(READ_BEFORE_END, clocksPerProduct * Math.max(...products));
  };
  return { filters, lanes: served, reach, clocksPerProduct, clocks: [clocksFor(0), clocksFor(1)] };
}

/** The filter whose result leaves with this input. */
export function leavingFilter({ filters, reach }: Machine, input: number): Filter {
  return at(filters, (input + reach + 1) % 2);
}

export interface Step extends Instruction {
  readonly filter: Filter;
}

/**
 * What a lane does on each clock of an input. The products come as late as they can, and those of the
 * leaving filter last, so that no accumulator starts again before it has been read.
 */
export function stepsOf(
  machine: Machine,
  lane: readonly Filter[],
  input: number,
  length: number,
): (Step | undefined)[] {
  const leaves = (filter: Filter): number => Number(filter === leavingFilter(machine, input));
  const steps = lane
    .toSorted((a, b) => leaves(a) - leaves(b))
    .flatMap((filter) =>
      instructionsFor(filter, input, length).map((instruction) => ({ ...instruction, filter })),
    )
    .flatMap((step) => [step, ...times(machine.clocksPerProduct - 1, () => undefined)]);
  return [...times(at(machine.clocks, input % 2) - steps.length, () => undefined), ...steps];
}

/** The clocks that a line of this many inputs takes, with its last results. */
export function clocksOfLine({ clocks, reach }: Machine, length: number): number {
  const inputs = length + reach + 1;
  return Math.ceil(inputs / 2) * clocks[0] + Math.floor(inputs / 2) * clocks[1];
}

function letterOf({ parity }: Filter, isInverse: boolean): string {
  return at(isInverse ? ['e', 'o'] : ['h', 'g'], parity);
}

/** The program for a short line, which has both borders and the loop between them. */
export function listMicrocode(
  machine: Machine,
  { isInverse }: MirroredPlan,
  longest: number,
): Listing {
  const { lanes, reach } = machine;
  const length = Math.min(longest, 4 * reach);
  const register = ({ firstRegister, accumulators }: Filter, centre: number): string =>
    `R${firstRegister + ((centre >> 1) % accumulators)}`;
  const show = ({ filter, distance, additions }: Step): string => {
    const targets = additions.map(
      ({ centre, isDoubled }) => register(filter, centre) + (isDoubled ? ' twice' : ''),
    );
    return `${letterOf(filter, isInverse)}${distance} into ${targets.join(', ')}`;
  };
  return {
    title: `Microcode for a line of ${length}`,
    headings: ['Input', ...lanes.map((_, lane) => `Multiplier ${lane}`), 'Leaves'],
    rows: times(length + reach + 1, (input) => [
      input < length ? String(input) : 'none',
      ...lanes.map((lane) =>
        input < length
          ? stepsOf(machine, lane, input, length)
              .flatMap((step) => (step ? show(step) : []))
              .join('; ')
          : '',
      ),
      input > reach ? register(leavingFilter(machine, input), input - reach - 1) : '',
    ]),
  };
}

export function describeMachine(
  { lanes, filters }: Machine,
  { isInverse }: MirroredPlan,
  levels: number,
): Fact[] {
  const accumulators = sumOf(filters, (filter) => filter.accumulators);
  const results = isInverse ? ['even samples', 'odd samples'] : ['low band', 'details'];
  return [
    {
      label: 'Form',
      value: `microcode on ${plural(lanes.length, 'multiplier')} and ${2 * lanes.length} adders, with ${accumulators} accumulators${levels > 1 ? ' for each level' : ''}`,
    },
    ...filters.map((filter) => ({
      label: `Taps ${letterOf(filter, isInverse)}0 to ${letterOf(filter, isInverse)}${filter.reach}`,
      value: `${filter.coefficients.join(', ')}: for the ${at(results, filter.parity)}, from the centre outwards`,
    })),
  ];
}
