import type { Datapath, Stage, TimedTerm } from '@tapwright/blocks';
import type { Scope, Signal, Target } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import type { Plan } from '../plan/types.js';
import type { RowSite } from './planes.js';

/** What the parallel and the serial datapath are both built from. */
export interface Blueprint {
  readonly plan: Plan;
  readonly options: DaOptions;
  readonly target: Target;
  /** Whether the operands are the history of one lane, or the lanes of one beat. */
  readonly source: 'delay-line' | 'vector';
}

/** A datapath up to its row results, which with offset binary are twice too large. */
export interface Products extends Pick<Datapath, 'ready' | 'sparseOutput' | 'flushClocks'> {
  /** Missing for a row of zeros. A stage counts clocks from the input transfer. */
  readonly rows: readonly (TimedTerm | undefined)[];
  /** High when results at that stage are valid. */
  readonly validAt: (stage: number) => Signal;
}

export type BuildProducts = (scope: Scope, input: Stage, blueprint: Blueprint) => Products;

/** The input registers are the first stage. */
export const INPUT_STAGE = 1;

export function rowSite(scope: Scope, { rows }: Plan, row: number): RowSite {
  if (rows.length === 1) return { scope, tablePrefix: '', title: (part) => part };
  return {
    scope: scope.prefixed(`row${row}`),
    tablePrefix: `row${row}_`,
    title: (part) => `Row ${row}: ${part.toLowerCase()}`,
  };
}

/** How many inputs the operands reach back to. Zero taps at the far end need no storage. */
export function inputsUsed({ operands }: Plan): number {
  return 1 + Math.max(...operands.map(({ first, second }) => second ?? first));
}
