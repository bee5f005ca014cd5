import { sum } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { resolveTerm, timedTerm } from '../arithmetic/sums/terms.js';
import type { TimedTerm } from '../arithmetic/sums/terms.js';

/**
 * The adders and delays of a transposed filter. `products[k]` is the newest sample times tap `k`,
 * with a fixed sign, on the clocks on which `valid` is high. After reset, the chain holds what it
 * would if each product had always had its `idle` value, by default 0.
 */
export function transposedChain(
  scope: Scope,
  products: readonly (TimedTerm | undefined)[],
  valid: Signal,
  idle: readonly bigint[] = [],
): Signal {
  const chain = scope
    .section('Adder chain', { note: 'partialK is the sum from tap K on, up to sign and shift.' })
    .when('shift', valid);
  let partial: TimedTerm | undefined;
  let idleSum = 0n;
  for (let tap = products.findLastIndex(Boolean); tap >= 0; tap--) {
    const terms = [partial, products[tap]].filter((term) => term !== undefined);
    const shift = Math.min(...terms.map((term) => term.shift));
    // The sum stays negated only for as long as all its terms are.
    const negate = terms.every((term) => term.negate === true);
    const value = sum(
      terms
        .map((term) => ({
          signal: term.signal,
          shift: term.shift - shift,
          negate: term.negate !== negate,
        }))
        .sort((a, b) => Number(a.negate) - Number(b.negate)),
    );
    idleSum += idle[tap] ?? 0n;
    const reset = (negate ? -idleSum : idleSum) >> BigInt(shift);
    partial = timedTerm(chain.register(`partial${tap}`, value, { reset }), { shift, negate });
  }
  return resolveTerm(chain, 'total', partial as TimedTerm);
}
