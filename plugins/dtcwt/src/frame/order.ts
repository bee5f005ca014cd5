import { counter, isSlot, slotCounter } from '@tapwright/blocks/control';
import {
  and,
  at,
  bitLength,
  constant,
  less,
  mux,
  not,
  or,
  select,
  sum,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { cellsIn, orderLead } from '@tapwright/kernels/dtcwt';
import type { DualTreePlan } from '@tapwright/kernels/dtcwt';

export interface BandOrder {
  /** The level whose details are next, from 0, or the number of levels for the low band. */
  readonly turn: Signal;
  readonly isLast: Signal;
}

/** The order of the beats of a frame, which moves with each enabled clock. The deepest level that has a whole row goes first. */
export function bandOrder(scope: Scope, { extents, banks }: DualTreePlan): BandOrder {
  const count = extents.length;
  const lead = orderLead(at(banks, -1));
  const cleared = { reset: 0n };
  const level = scope.declareWire('level', { min: 0n, max: BigInt(count - 1) });
  const isLow = scope.declareRegister('is_low', unsigned(1), cleared);
  const lowIsNext = scope.wire('low_is_next', and(isSlot(level, count - 1), not(isLow)));
  isLow.drive(lowIsNext);

  const cells = scope.when('cell_ends', not(lowIsNext));
  const columns = extents.map((own) => cellsIn(own.slice(1)));
  const rowEnds = scope.declareWire('row_ends', unsigned(1));
  const column = slotCounter(cells, 'column', at(columns, 0), rowEnds);
  rowEnds.drive(
    select(
      level,
      columns.map((each) => isSlot(column, each - 1)),
    ),
  );
  const rows = cells.when('next_row', rowEnds);
  const states = extents.map((own, above) => {
    const named = rows.prefixed(`level${above + 1}`);
    const isOwn = named.named('has_turn', isSlot(level, above));
    const { isLast } = counter(named.when('row_moves', isOwn), 'row', at(own, 0).cells);
    return { named, isOwn, finishes: named.named('finishes', and(isOwn, isLast)) };
  });
  const frameEnds = at(states, -1).finishes;

  const areDone = states.map(({ named, finishes }) => {
    const isDone = named.declareRegister('is_done', unsigned(1), cleared);
    isDone.drive(and(or(isDone, finishes), not(frameEnds)));
    return isDone;
  });
  const areDue = states.slice(1).map(({ named, isOwn }, before) => {
    // The rows that the level before is ahead. It counts only until that is done.
    const format = unsigned(bitLength(BigInt(lead + 1)));
    const surplus = named.declareRegister('surplus', format, cleared);
    surplus.drive(
      mux(
        frameEnds,
        constant(0),
        wrap(
          sum([surplus, { signal: isOwn, shift: 1, negate: true }], at(states, before).isOwn),
          format,
        ),
      ),
    );
    return named.wire(
      'is_due',
      and(not(at(areDone, before + 1)), or(at(areDone, before), less(constant(lead), surplus))),
    );
  });
  level.drive(
    areDue.reduce((finer, isDue, before) => mux(isDue, constant(before + 1), finer), constant(0)),
  );
  return {
    turn: scope.wire('turn', mux(isLow, constant(count), level)),
    isLast: scope.wire('is_last', and(isLow, rowEnds, frameEnds)),
  };
}
