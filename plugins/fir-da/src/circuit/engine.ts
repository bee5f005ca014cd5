import { resolveTerm, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Engine } from '@tapwright/blocks/fir';
import { at, narrow, shiftRight } from '@tapwright/core';
import type { Range, Scope } from '@tapwright/core';
import type { Blueprint } from './datapath.js';
import { parallelRows } from './parallel.js';
import { serialRows } from './serial.js';

/** What a row's result is called, and every value that it can have. */
interface RowResult {
  readonly name: string;
  readonly range: Range;
}

/** Every bit plane at once, or a few on each clock. */
export function daEngine(blueprint: Blueprint, results: readonly RowResult[]): Engine {
  const { plan, options } = blueprint;
  const rows = (plan.clocks === 1 ? parallelRows : serialRows)(blueprint);
  const exact = (section: Scope, row: TimedTerm, { name, range }: RowResult): TimedTerm => {
    // Offset binary finds twice the result.
    const total = shiftRight(resolveTerm(section, name, row), options.coding === 'obc' ? 1 : 0);
    return timedTerm(section.wire(name, narrow(total, range)), { stage: row.stage });
  };
  return {
    ...rows,
    build(scope, job) {
      const totals = rows.build(scope, job);
      const section = scope.section('Exact results');
      return totals.map((row, index) => row && exact(section, row, at(results, index)));
    },
  };
}
