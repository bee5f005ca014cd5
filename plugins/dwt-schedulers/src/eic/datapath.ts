import { isSlot, multiplexer } from '@tapwright/blocks/control';
import {
  add,
  and,
  at,
  formatOf,
  multiply,
  mux,
  not,
  or,
  rangeOf,
  select,
  shiftLeft,
  signed,
  times,
  wrap,
} from '@tapwright/core';
import type { Counts, Scope, Signal } from '@tapwright/core';
import { halfOf, wordOf } from '../parts/products.js';
import { wordStore } from '../parts/word-store.js';
import type { Filter, Machine } from './machine.js';
import { ADD_STAGE, laneControl, leavingRegisters, MULTIPLY_STAGE } from './microcode-rom.js';
import type { LaneControl } from './microcode-rom.js';
import type { MirroredPlan } from './plan.js';
import { levelSequencer } from './sequencer.js';
import type { Lines, Steps } from './sequencer.js';

/** From the clock on which a word is taken until the datapath needs it. */
const FETCH_CLOCKS = MULTIPLY_STAGE - 1;
/** From the step that reads a result until it is given. */
export const RESULT_CLOCKS = ADD_STAGE + 1;

/** Answers the sequencer, and gives each word that it takes `FETCH_CLOCKS` later. */
export type Supply = (wanted: Steps['wanted']) => Signal;

export interface Results {
  readonly valid: Signal;
  readonly value: Signal;
  readonly level: Signal;
  readonly isOdd: Signal;
  readonly isLast: Signal;
}

/** One multiplier and two adders. Gives the accumulators of the running level, by filter. */
function lane(
  scope: Scope,
  plan: MirroredPlan,
  filters: readonly Filter[],
  control: LaneControl,
  {
    input,
    level,
    levels,
  }: { readonly input: Signal; readonly level: Signal; readonly levels: number },
): Signal[][] {
  // Partial sums may wrap, as every finished one fits.
  const format = signed(formatOf(plan.words).width + plan.precision.coeffFrac);
  const product = scope.register('product', multiply(input, control.coefficient));
  const stores = filters.map(({ accumulators, firstRegister }) =>
    times(accumulators, (index) =>
      wordStore(scope, `r${firstRegister + index}`, levels, rangeOf(format)),
    ),
  );
  const sums = stores.map((own, filter) =>
    own.map((store, index) =>
      scope.named(`r${at(filters, filter).firstRegister + index}_now`, store.read(level)),
    ),
  );

  const totals = control.adders.map(({ registers, isDoubled, isFirst }, adder) => {
    const name = `adder${adder}`;
    const old = select(
      control.filter,
      sums.map((own, filter) =>
        multiplexer(scope, `${name}_old${filter}`, at(registers, filter), own),
      ),
    );
    const start = scope.wire(`${name}_old`, mux(isFirst, halfOf(plan.precision.coeffFrac), old));
    const term = scope.named(`${name}_term`, mux(isDoubled, shiftLeft(product, 1), product));
    return scope.wire(`${name}_sum`, wrap(add(start, term), format));
  });
  stores.forEach((own, filter) =>
    own.forEach((store, index) => {
      const name = `r${at(filters, filter).firstRegister + index}`;
      const hits = control.adders.map(({ adds, registers }, adder) =>
        scope.named(
          `${name}_from${adder}`,
          and(adds, isSlot(control.filter, filter), isSlot(at(registers, filter), index)),
        ),
      );
      store.write(level, mux(at(hits, 1), at(totals, 1), at(totals, 0)), or(...hits));
    }),
  );
  return sums;
}

/** The lanes around one input register, with their sequencer and microcode. */
export function microcodedDatapath(
  outer: Scope,
  plan: MirroredPlan,
  machine: Machine,
  lines: Lines,
  supply: Supply,
): Results {
  const { levels } = lines;
  const steps = levelSequencer(outer, machine, lines);
  const microcode = outer.section('Microcode', { role: 'control' });
  const front = outer.section('Input register');
  const input = front
    .when('input_load', steps.loads(FETCH_CLOCKS))
    .declareRegister('input_word', plan.words);

  const sums = new Map(
    machine.lanes.flatMap((filters, index) => {
      const name = `lane${index}`;
      const control = laneControl(microcode.prefixed(name), machine, filters, steps);
      const scope = outer
        .section(`Lane ${index}`, { note: 'Each accumulator has a word for each level.' })
        .prefixed(name);
      const own = lane(scope, plan, filters, control, {
        input,
        level: steps.level(ADD_STAGE),
        levels,
      });
      return filters.map((filter, place) => [filter, at(own, place)] as const);
    }),
  );

  const back = outer.section('Finished result');
  const leaving = leavingRegisters(microcode, machine, steps).map(({ filter, register }) =>
    multiplexer(
      back,
      `finished${filter.parity}`,
      register,
      (sums.get(filter) ?? []).map((sum) => wordOf(plan, sum)),
    ),
  );
  const result = back.wire('finished', select(steps.isOdd(ADD_STAGE), leaving));
  const fetched = supply(steps.wanted);
  input.drive(levels > 1 ? mux(steps.isFed(FETCH_CLOCKS), result, fetched) : fetched);

  const isInputOdd = steps.isOdd(RESULT_CLOCKS);
  return {
    valid: steps.gives(RESULT_CLOCKS),
    value: back.register('result', result),
    level: steps.level(RESULT_CLOCKS),
    isOdd: machine.reach % 2 === 0 ? not(isInputOdd) : isInputOdd,
    isLast: steps.isLast(RESULT_CLOCKS),
  };
}

export function countsOf({ lanes }: Machine): Partial<Counts> {
  return { multipliers: lanes.length, adders: 2 * lanes.length };
}
