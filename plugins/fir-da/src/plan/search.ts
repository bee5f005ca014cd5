import { abs, at, chunks, signedWidth, times } from '@tapwright/core';
import { groupCost } from './cost.js';
import type { CostModel } from './cost.js';
import type { Group } from './types.js';

/** Weights are sorted by size, so only nearby groups have anything to trade. */
const NEIGHBOURS = 3;
/** Beyond this size, a group has too many swaps to try, and one swap changes too little. */
const LARGEST_GROUP_TO_IMPROVE = 16;

type Members = readonly number[];
type Price = (members: Members) => number;

export function uniformGroups(members: Members, size: number): Group[] {
  return chunks(members, size).map((run) => ({ members: run, low: 0 }));
}

/**
 * Sorts the weights by size and cuts them into groups, then trades members and slices coefficients
 * for as long as the cost falls. The result is never dearer than the uniform grouping.
 */
export function searchGroups(
  weights: readonly bigint[],
  members: Members,
  size: number,
  model: CostModel,
): Group[] {
  const costOf = (groups: readonly Group[]): number =>
    groups.reduce((sum, group) => sum + groupCost(weights, group, model), 0);
  const price: Price = (some) => costOf([{ members: some, low: 0 }]);

  const bySize = members.toSorted((a, b) => Number(abs(at(weights, a)) - abs(at(weights, b))));
  const sorted = chunks(bySize, size);
  const traded = size <= LARGEST_GROUP_TO_IMPROVE ? trade(sorted, size, price) : sorted;
  const found = traded.flatMap((some) => {
    const whole: Group = { members: some.toSorted((a, b) => a - b), low: 0 };
    const width = signedWidth(some.map((member) => at(weights, member)));
    const cuts = times(width - 1, (cut) => sliceGroup(whole, [cut + 1]));
    return cuts.reduce((best, cut) => (costOf(cut) < costOf(best) ? cut : best), [whole]);
  });
  const uniform = uniformGroups(members, size);
  return costOf(found) < costOf(uniform) ? found : uniform;
}

/** A group for each slice of the coefficients. Cuts outside the group's own bits do nothing. */
export function sliceGroup(group: Group, cuts: readonly number[]): Group[] {
  const inside = cuts.filter((cut) => cut > group.low && cut < (group.high ?? Infinity));
  const starts = [group.low, ...new Set(inside.toSorted((a, b) => a - b))];
  return starts.map((low, index) => ({ ...group, low, high: starts[index + 1] ?? group.high }));
}

function trade(start: readonly Members[], size: number, price: Price): Members[] {
  const groups = [...start];
  let improved = true;
  while (improved) {
    improved = false;
    for (let first = 0; first < groups.length; first++) {
      for (
        let second = first + 1;
        second <= first + NEIGHBOURS && second < groups.length;
        second++
      ) {
        const better = betterPair(at(groups, first), at(groups, second), size, price);
        if (!better) continue;
        [groups[first], groups[second]] = better;
        improved = true;
      }
    }
  }
  return groups.filter(({ length }) => length > 0);
}

/** The first swap, or move of one member, that makes two groups cheaper. */
function betterPair(
  left: Members,
  right: Members,
  size: number,
  price: Price,
): [Members, Members] | undefined {
  const exchanged = (group: Members, leaving?: number, joining?: number): Members => [
    ...group.filter((member) => member !== leaving),
    ...(joining === undefined ? [] : [joining]),
  ];
  const before = price(left) + price(right);
  for (const fromLeft of [undefined, ...left]) {
    for (const fromRight of [undefined, ...right]) {
      const pair: [Members, Members] = [
        exchanged(left, fromLeft, fromRight),
        exchanged(right, fromRight, fromLeft),
      ];
      const fits = pair.every(({ length }) => length <= size);
      if (fits && price(pair[0]) + price(pair[1]) < before) return pair;
    }
  }
  return undefined;
}
