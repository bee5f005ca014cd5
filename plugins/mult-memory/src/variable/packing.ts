import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { at, bits, concat } from '@tapwright/core';
import type { Scope } from '@tapwright/core';

/** Joins terms that do not overlap into rows, which takes no adder. Give them lowest first. */
export function packRows(scope: Scope, name: string, terms: readonly TimedTerm[]): TimedTerm[] {
  const rows: TimedTerm[][] = [];
  for (const term of terms) {
    const row = rows.find((each) => {
      const { signal, shift } = at(each, -1);
      // A sign reaches all the way up.
      return !signal.signed && shift + signal.width <= term.shift;
    });
    if (row) row.push(term);
    else rows.push([term]);
  }
  return rows.map((row, index) => {
    const parts = row.map(({ signal, shift }, place) => {
      const next = row[place + 1];
      return next ? bits(signal, 0, next.shift - shift) : signal;
    });
    return { ...at(row, 0), signal: scope.named(`${name}_row${index}`, concat(parts)) };
  });
}
