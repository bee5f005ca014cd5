import { at } from '@tapwright/core';
import type { Random } from '@tapwright/core';
import { combinations, quotients, searchLimit, signedDigitAdders } from './fundamentals.js';

/** Helpers are chosen for this many of the simplest targets at a time. */
const TARGETS_IN_VIEW = 24;
/** For a distant target, this many of the shallowest successors are weighed. */
const SUCCESSORS_WEIGHED = 400;

/**
 * Fundamentals that make all the targets, after Voronenko and Püschel, "Multiplierless Multiple
 * Constant Multiplication". A target that is one adder away is made at once. When none is, the
 * helper is made that brings most of them that near. Ties fall at random, so runs differ.
 */
export function searchFundamentals(targets: readonly number[], random: Random): Set<number> {
  const limit = searchLimit(targets);
  const ready = new Set([1]);
  const expanded: number[] = [];
  const successors = new Set<number>();
  let missing = new Set(
    targets
      .filter((target) => target !== 1)
      .sort((a, b) => signedDigitAdders(a) - signedDigitAdders(b)),
  );

  // A set's iterator also visits what is added on the way.
  for (const value of ready) {
    if (missing.size === 0) break;
    expanded.push(value);
    for (const other of expanded) {
      for (const successor of combinations(value, other, limit)) {
        successors.add(successor);
        if (missing.delete(successor)) ready.add(successor);
      }
    }
    if (expanded.length < ready.size || missing.size === 0) continue;
    const state = { ready, successors, limit };
    const near = nearHelpers([...missing].slice(0, TARGETS_IN_VIEW), state);
    if (near.size > 0) {
      ready.add(best(near, random));
      continue;
    }
    // Nothing is near, so a simpler value on the way becomes a target too, and is pursued first.
    for (let target = at([...missing], 0); ready.size === expanded.length;) {
      const { helper, rest } = firstStep(target, state, random);
      ready.add(helper);
      if (successors.has(rest)) ready.add(rest);
      else missing = new Set([rest, ...missing]);
      target = rest;
    }
  }
  return ready;
}

interface State {
  readonly ready: ReadonlySet<number>;
  /** Everything that is one adder away. */
  readonly successors: ReadonlySet<number>;
  readonly limit: number;
}

/** For each successor, how many targets it would bring within one adder. */
function nearHelpers(
  targets: readonly number[],
  { ready, successors, limit }: State,
): Map<number, number> {
  const scores = new Map<number, number>();
  for (const target of targets) {
    const helpers = new Set(quotients(target).filter((value) => successors.has(value)));
    for (const value of ready) {
      for (const partner of combinations(target, value, limit)) {
        if (successors.has(partner)) helpers.add(partner);
      }
    }
    for (const helper of helpers) scores.set(helper, (scores.get(helper) ?? 0) + 1);
  }
  return scores;
}

/** Splits a distant target into a helper at hand and a rest, by an estimate of the adders to come. */
function firstStep(target: number, state: State, random: Random): { helper: number; rest: number } {
  const { ready, successors, limit } = state;
  let cheapest = { adders: Infinity, steps: [{ helper: 1, rest: 1 }] };
  const weigh = (helper: number, rest: number, restAdders: number): void => {
    const adders = Number(!ready.has(helper)) + restAdders;
    if (adders < cheapest.adders) cheapest = { adders, steps: [] };
    if (adders === cheapest.adders) cheapest.steps.push({ helper, rest });
  };
  let weighed = 0;
  for (const helper of successors) {
    for (const rest of combinations(target, helper, limit)) {
      weigh(helper, rest, successors.has(rest) ? 1 : signedDigitAdders(rest));
    }
    if (++weighed === SUCCESSORS_WEIGHED) break;
  }
  return random.pick(cheapest.steps);
}

/** One of the highest scorers, with a bias to small values, which make narrow adders. */
function best(scores: ReadonlyMap<number, number>, random: Random): number {
  const top = [...scores.values()].reduce((most, score) => Math.max(most, score));
  const tied = [...scores.keys()].filter((value) => scores.get(value) === top);
  return Math.min(random.pick(tied), random.pick(tied));
}
