import { abs, at, signedWidth, sumOf, times } from '@tapwright/core';
import { groupCost } from './cost.js';
import type { CostModel } from './cost.js';
import type { Group } from './types.js';

/** Weights are sorted by size, so only nearby groups have anything to trade. */
const NEIGHBOURS = 3;
/** Beyond this size, a group has too many swaps to try, and one swap changes too little. */
const LARGEST_GROUP_TO_IMPROVE = 16;

type Members = readonly number[];
type Price = (members: Members) => number;

/** The most members that the group at each position may have. */
export type Capacity = (position: number) => number;

function cut(members: Members, capacity: Capacity): Members[] {
  const groups: Members[] = [];
  for (let start = 0; start < members.length; start += at(groups, -1).length) {
    groups.push(members.slice(start, start + capacity(groups.length)));
  }
  return groups;
}

export function uniformGroups(members: Members, capacity: Capacity): Group[] {
  return cut(members, capacity).map((run) => ({ members: run, low: 0 }));
}

/**
 * Sorts the weights by size and cuts them into groups, then trades members and slices coefficients
 * for as long as the cost falls. The result is never dearer than the uniform grouping.
 */
export function searchGroups(
  weights: readonly bigint[],
  members: Members,
  capacity: Capacity,
  model: CostModel,
): Group[] {
  const costOf = (groups: readonly Group[]): number =>
    sumOf(groups, (group) => groupCost(weights, group, model));
  const price: Price = (some) => costOf([{ members: some, low: 0 }]);

  const bySize = members.toSorted((a, b) => Number(abs(at(weights, a)) - abs(at(weights, b))));
  const sorted = cut(bySize, capacity);
  const traded = capacity(0) <= LARGEST_GROUP_TO_IMPROVE ? trade(sorted, capacity, price) : sorted;
  const found = traded.flatMap((some) => {
    const whole: Group = { members: some.toSorted((a, b) => a - b), low: 0 };
    const width = signedWidth(some.map((member) => at(weights, member)));
    // A slice would push the groups after it out of their places in a chain.
    const slicings = times(model.chain ? 0 : width - 1, (bit) => sliceGroup(whole, [bit + 1]));
    return slicings.reduce((best, each) => (costOf(each) < costOf(best) ? each : best), [whole]);
  });
  const uniform = uniformGroups(members, capacity);
  return costOf(found) < costOf(uniform) ? found : uniform;
}

/** A group for each slice of the coefficients. Cuts outside the group's own bits do nothing. */
export function sliceGroup(group: Group, cuts: readonly number[]): Group[] {
  const inside = cuts.filter((cut) => cut > group.low && cut < (group.high ?? Infinity));
  const starts = [group.low, ...new Set(inside.toSorted((a, b) => a - b))];
  return starts.map((low, index) => ({ ...group, low, high: starts[index + 1] ?? group.high }));
}

function trade(start: readonly Members[], capacity: Capacity, price: Price): Members[] {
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
        const better = betterPair(
          at(groups, first),
          at(groups, second),
          [capacity(first), capacity(second)],
          price,
        );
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
  capacities: readonly [number, number],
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
      const fits = pair.every(({ length }, side) => length <= at(capacities, side));
      if (fits && price(pair[0]) + price(pair[1]) < before) return pair;
    }
  }
  return undefined;
}
