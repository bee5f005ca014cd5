import type { LineRequest } from '@tapwright/blocks/fir';
import type { Scope, Target } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import type { Plan } from '../plan/types.js';
import type { RowSite } from './planes.js';
import type { TableWrites } from './table-builder.js';

/** What the parallel and the serial datapath are both built from. */
export interface Blueprint {
  readonly plan: Plan;
  readonly options: DaOptions;
  readonly target: Target;
  /** The inputs that come with each job. Older ones are kept in delay lines. */
  readonly lanes: number;
  readonly channels: number;
  /** Starts the names of the tables, if the core has several datapaths. */
  readonly tablePrefix?: string;
  readonly writes?: TableWrites;
}

/** The input registers are the first stage. */
export const INPUT_STAGE = 1;

export function rowSite(
  scope: Scope,
  { plan, tablePrefix = '', writes }: Blueprint,
  row: number,
): RowSite {
  const tables = { paging: plan.paging, writes };
  if (plan.rows.length === 1) return { ...tables, scope, tablePrefix, title: (part) => part };
  return {
    ...tables,
    scope: scope.prefixed(`row${row}`),
    tablePrefix: `${tablePrefix}row${row}_`,
    title: (part) => `Row ${row}: ${part.toLowerCase()}`,
  };
}

/** The inputs that the operands read. Zero taps at the far end need no storage. */
export function inputsRead({ plan, lanes, target }: Blueprint): Omit<LineRequest, 'spacing'> {
  return {
    ages: plan.operands.flatMap(({ first, second = first }) => [first, second]),
    lanes,
    target,
  };
}
