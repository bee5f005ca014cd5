import { and, equal, mux, not, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { multiplexer } from '../control/multiplexer.js';
import { isSlot } from '../control/slots.js';

/** What changes the map on this clock, and what is looked up in it. */
export interface PageChange {
  /** The spare page changes places with that of the set `replaced`. */
  readonly applies: Signal;
  readonly replaced: Signal;
  readonly inForce: Signal;
}

/** Which page each set is on, and which is spare. Gives that of the set in force, after the change. */
export function pageMap(
  scope: Scope,
  sets: number,
  { applies, replaced, inForce }: PageChange,
): { page: Signal; spare: Signal } {
  const range = { min: 0n, max: BigInt(sets) };
  if (sets === 1) {
    const live = scope.declareRegister('live_page', range, { reset: 0n });
    const spare = scope.wire('spare_page', not(live));
    const page = scope.wire('page_in_force', mux(applies, spare, live));
    live.drive(page);
    return { page, spare };
  }

  const swapping = scope.when('swap_pages', applies);
  const spare = swapping.declareRegister('spare_page', range, { reset: BigInt(sets) });
  const pages = times(sets, (index) =>
    swapping
      .when(`swap_set${index}`, isSlot(replaced, index))
      .register(`page_of_set${index}`, spare, { reset: BigInt(index) }),
  );
  spare.drive(multiplexer(scope, 'replaced_page', replaced, pages));
  const kept = scope.wire('chosen_page', multiplexer(scope, 'page_of_set', inForce, pages));
  const isNew = and(applies, equal(replaced, inForce));
  return { page: scope.wire('page_in_force', mux(isNew, spare, kept)), spare };
}
