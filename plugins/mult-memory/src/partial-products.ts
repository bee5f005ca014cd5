import { sumRows } from '@tapwright/blocks/arithmetic';
import type { RowSumOptions, TimedTerm } from '@tapwright/blocks/arithmetic';
import type { SingleResult } from '@tapwright/blocks/stream';
import type { Counts, Fact, Range, Scope } from '@tapwright/core';

/** What a multiplier's tables give, before it is summed. */
export interface PartialProducts {
  readonly rows: readonly TimedTerm[];
  /** Those in front of the sum. */
  readonly counts: Pick<Counts, 'tables' | 'tableWords'> & { readonly adders?: number };
  readonly facts: readonly Fact[];
  readonly randomBeats?: number;
}

function describeSum(rows: number, { tree, finalAdder }: RowSumOptions): string {
  if (rows === 1) return 'none: there is one row';
  const last = finalAdder === 'prefix' ? 'a parallel-prefix adder' : 'an adder';
  if (rows === 2 && tree !== 'wallace') return '2 rows, by one adder';
  const how = {
    binary: `a tree of ${rows - 1} adders`,
    chain: `a chain of ${rows - 1} adders`,
    wallace: `carry-save adders and ${last}`,
  };
  return `${rows} rows, by ${how[tree]}`;
}

/** Sums the rows, which finishes every multiplier here. */
export function summed(
  scope: Scope,
  { rows, counts, facts, randomBeats }: PartialProducts,
  range: Range,
  options: RowSumOptions,
): SingleResult {
  const { signal, stage } = sumRows(
    scope.section('Sum of the rows'),
    'product',
    rows,
    range,
    options,
  );
  // A sign that no row has fixed takes an adder of its own.
  const negations = rows.every(({ negate }) => typeof negate !== 'boolean') ? 1 : 0;
  const adders = (counts.adders ?? 0) + rows.length - 1 + negations;
  return {
    result: signal,
    latency: stage,
    counts: { ...counts, multipliers: 0, adders: options.tree === 'wallace' ? undefined : adders },
    facts: [...facts, { label: 'Sum', value: describeSum(rows.length, options) }],
    randomBeats,
  };
}
