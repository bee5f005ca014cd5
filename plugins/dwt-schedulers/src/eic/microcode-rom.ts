import { bySlot, multiplexer } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { and, at, concat, constant, constantValue, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { leavingFilter, stepsOf } from './machine.js';
import type { Filter, Machine, Step } from './machine.js';
import type { Steps } from './sequencer.js';

export const MULTIPLY_STAGE = 3;
export const ADD_STAGE = 4;

/** A table with several indices, the first in the low bits. `valueAt` may allow any value. */
function lookUp(
  scope: Scope,
  name: string,
  indices: readonly Signal[],
  valueAt: (...indices: number[]) => number | undefined,
): Signal {
  const widths = indices.map((index) => (constantValue(index) === undefined ? index.width : 0));
  const address = concat(indices.filter((_, place) => at(widths, place) > 0));
  const values = times(2 ** address.width, (row) => {
    let rest = row;
    const digits = widths.map((width) => {
      const digit = rest % 2 ** width;
      rest >>= width;
      return digit;
    });
    return digits.every((digit, place) => digit <= at(indices, place).range.max)
      ? valueAt(...digits)
      : undefined;
  });
  return bySlot(scope, name, address, values);
}

/** The accumulator that lies `offset` after a filter's base, in a register at the adders' stage. */
function rotated(
  scope: Scope,
  name: string,
  steps: Steps,
  { parity, accumulators }: Filter,
  offset: Signal,
): Signal {
  const base = at(steps.bases, parity)(ADD_STAGE - 1);
  const fixed = Number(constantValue(offset) ?? 0n);
  return scope.register(
    name,
    lookUp(scope, name, [base, offset], (from, by) => (from + by + fixed) % accumulators),
  );
}

/** A centre's accumulator, counted from that of the centre next to the input. */
function offsetOf({ accumulators }: Filter, centre: number, input: number): number {
  return ((((centre >> 1) - (input >> 1)) % accumulators) + accumulators) % accumulators;
}

/** What one adder does, at the adders' stage. */
interface AdderControl {
  readonly adds: Signal;
  /** For each filter of the lane, the accumulator that it would add to. */
  readonly registers: readonly Signal[];
  readonly isDoubled: Signal;
  readonly isFirst: Signal;
}

export interface LaneControl {
  /** At the multiplier's stage. */
  readonly coefficient: Signal;
  /** At the adders' stage: the index of the filter among the lane's. */
  readonly filter: Signal;
  readonly adders: readonly AdderControl[];
}

/**
 * The microcode of a lane. An instruction depends only on how near its input is to each end of the
 * line, and names its accumulators from a rotating base. So one table serves lines of any length.
 */
export function laneControl(
  scope: Scope,
  machine: Machine,
  lane: readonly Filter[],
  steps: Steps,
): LaneControl {
  const fetching = new PipelineStage(scope, MULTIPLY_STAGE - 1);
  const inLoop = (name: string, of: (step: Step) => number): Signal =>
    lookUp(scope, name, [steps.step(fetching), steps.isOdd(fetching)], (clock, input) => {
      const step = stepsOf(machine, lane, input, 2)[clock];
      return step && of(step);
    });
  const field = (
    name: string,
    of: (step: Step | undefined, input: number) => number | undefined,
  ): Carried => {
    const value = lookUp(
      scope,
      name,
      [steps.step(fetching), steps.toEnd(fetching), steps.fromStart(fetching)],
      (clock, after, input) => {
        const program = input + after > 0 ? stepsOf(machine, lane, input, input + after + 1) : [];
        return clock < program.length ? of(program[clock], input) : undefined;
      },
    );
    return fetching.carry(name, value);
  };

  const taps = lane.flatMap(({ coefficients }) => coefficients);
  const tap = inLoop(
    'tap',
    ({ filter, distance }) => (filter === lane[0] ? 0 : at(lane, 0).coefficients.length) + distance,
  );
  const adders = times(2, (adder): AdderControl => {
    const name = `adder${adder}`;
    const flag = (ending: string, key: 'isDoubled' | 'isFirst'): Signal =>
      field(
        `${name}_${ending}`,
        (step) => step?.additions[adder] && Number(step.additions[adder][key]),
      )(ADD_STAGE);
    const isUsed = field(`${name}_used`, (step) => Number(step?.additions[adder] !== undefined));
    const offset = field(
      `${name}_offset`,
      (step, input) =>
        step?.additions[adder] && offsetOf(step.filter, step.additions[adder].centre, input),
    );
    return {
      adds: scope.register(
        `${name}_adds`,
        and(isUsed(MULTIPLY_STAGE), steps.multiplies(MULTIPLY_STAGE)),
        {
          reset: 0n,
        },
      ),
      registers: lane.map((filter) =>
        rotated(scope, `${name}_register${filter.parity}`, steps, filter, offset(MULTIPLY_STAGE)),
      ),
      isDoubled: flag('doubles', 'isDoubled'),
      isFirst: flag('starts', 'isFirst'),
    };
  });
  const filter = inLoop('filter', (step) => lane.indexOf(step.filter));
  return {
    coefficient: scope.register(
      'coefficient',
      multiplexer(scope, 'taps', scope.named('tap', tap), taps.map(constant)),
    ),
    filter: fetching.carry('filter', filter)(ADD_STAGE),
    adders,
  };
}

/** For an even and for an odd input, the filter and the accumulator of the result that leaves. */
export function leavingRegisters(
  scope: Scope,
  machine: Machine,
  steps: Steps,
): { filter: Filter; register: Signal }[] {
  return times(2, (input) => {
    const filter = leavingFilter(machine, input);
    const offset = constant(offsetOf(filter, input - machine.reach - 1, input));
    return { filter, register: rotated(scope, `leaving${filter.parity}`, steps, filter, offset) };
  });
}
