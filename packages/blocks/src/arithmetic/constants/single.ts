import { combinations, quotients, searchLimit, signedDigitAdders } from './fundamentals.js';

/** The least constant that needs six adders. Above it, a search for five can fail, which is slow. */
const NEEDS_SIX_ADDERS = 699_829;

/**
 * The fundamentals of a graph for one constant with fewer adders than `known`, if there is one. It
 * tries every graph of up to five adders (four for long constants), so what it finds is optimal.
 */
export function fewerAddersFor(target: number, known: number): number[] | undefined {
  const limit = searchLimit([target]);
  const most = Math.min(known - 1, target < NEEDS_SIX_ADDERS ? 5 : 4);
  const factors = quotients(target);
  const first = new Set(combinations(1, 1, limit));
  if (most >= 1 && first.has(target)) return [target];

  /** `ready` is made, `next` is one adder away, and `spare` more helpers may come before the last. */
  function search(
    ready: readonly number[],
    next: ReadonlySet<number>,
    spare: number,
  ): number[] | undefined {
    const partners = [...factors, ...ready.flatMap((value) => combinations(target, value, limit))];
    if (spare === 0) {
      const last = partners.find((value) => next.has(value));
      return last === undefined ? undefined : [...ready, last, target];
    }
    const wanted = new Set(partners);
    for (const helper of next) {
      if (ready.includes(helper)) continue;
      const grown = [...ready, helper];
      const added = grown.flatMap((value) => combinations(helper, value, limit));
      // Sets are dear, so the deepest level first checks whether it would find anything.
      if (spare === 1 && !added.some((value) => wanted.has(value))) {
        const fresh = combinations(target, helper, limit);
        if (!fresh.some((value) => next.has(value) || added.includes(value))) continue;
      }
      const found = search(grown, new Set([...next, ...added]), spare - 1);
      if (found) return found;
    }
    return undefined;
  }

  // An adder at most doubles the number of signed digits.
  const least = Math.max(2, Math.ceil(Math.log2(signedDigitAdders(target) + 1)));
  for (let adders = least; adders <= most; adders++) {
    const found = search([1], first, adders - 2);
    if (found) return found;
  }
  return undefined;
}
