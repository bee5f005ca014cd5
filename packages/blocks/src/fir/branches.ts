import {
  addRanges,
  at,
  gcd,
  groupBy,
  hull,
  InputError,
  plural,
  rangeOf,
  scaleRange,
  signedWidth,
  times,
} from '@tapwright/core';
import type { Format, Range } from '@tapwright/core';
import { pairedTaps } from './taps.js';

/** What the `fir` kernel asks of a filter. */
export interface FilterShape {
  readonly sets: readonly (readonly bigint[])[];
  readonly channelSets?: readonly number[];
  readonly reloadFormat?: Format;
  readonly reloadPacket?: { readonly isHalf: boolean; readonly hasSet: boolean };
  readonly input: Format;
  readonly interpolate: number;
  readonly decimate: number;
  readonly phase?: number;
  readonly channels: number;
  readonly lanes?: number;
  readonly outputLanes?: number;
  readonly framing?: 'packet' | 'vector';
  readonly userWidth?: number;
  readonly channelId?: 'output' | 'input' | 'both' | 'none';
  readonly dataValid?: boolean;
}

/** One inner product of a polyphase filter. Its lists go by the age of the sample, the newest first. */
export interface Branch {
  /** The weights in each set of taps. */
  readonly sets: readonly (readonly bigint[])[];
  /**
   * Numbers that are zero, or mirror each other, where the weights always do. If the taps never
   * change, they are the weights.
   */
  readonly pattern: readonly bigint[];
  /** Which tap of a reload each weight is, where that is not zero. Missing for a sum or difference of branches. */
  readonly taps?: readonly number[];
  /** Set if its weights are reloaded, so that it cannot be combined with another. */
  readonly isReloaded?: boolean;
}

/** An output is half the sum or difference of two branches. Often those are one and the same. */
export interface Combination {
  readonly first: number;
  readonly second: number;
  readonly subtracts: boolean;
}

/** What becomes due with one input. */
export interface Turn {
  /** Its place among the inputs of a period. */
  readonly input: number;
  readonly branches: readonly Branch[];
  /** In their order, and as many as the branches. */
  readonly outputs: readonly Combination[];
}

/** A filter as the products that it keeps. It repeats after `inputs` inputs on each channel. */
export interface Polyphase {
  readonly inputs: number;
  readonly outputs: number;
  /** Only for the inputs that complete an output. */
  readonly turns: readonly Turn[];
  readonly mostBranches: number;
  /** Set if some outputs come from two branches. */
  readonly isPaired: boolean;
  /** Set if beats have several samples. The period is then one job, whose outputs are computed together. */
  readonly beats?: Beats;
}

export interface Beats {
  readonly lanes: number;
  readonly outputLanes: number;
  /** The first job starts with this many zeros, before the first sample. */
  readonly zeros: number;
}

/** How many taps a reload sends. */
export function reloadedTaps({ sets, reloadPacket }: FilterShape): number {
  return Math.ceil(at(sets, 0).length / (reloadPacket?.isHalf ? 2 : 1));
}

/** The tap of a reload that gives a tap of the filter its value. */
export function reloadedTapOf(shape: FilterShape, tap: number): number {
  return tap < reloadedTaps(shape) ? tap : at(shape.sets, 0).length - 1 - tap;
}

/** The first set of taps, behind the zeros that a negative phase stands for. */
export function delayedTaps({ sets, phase = 0 }: FilterShape): bigint[] {
  return [...times(Math.max(0, -phase), () => 0n), ...at(sets, 0)];
}

/** The sets side by side in one number, far enough apart that sums of two carry nothing over. */
function patternOf(shape: FilterShape, taps: readonly number[]): bigint[] {
  const { sets, reloadFormat } = shape;
  const spacing = BigInt(Math.max(...sets.map(signedWidth)) + 2);
  return taps.map((tap) => {
    if (tap < 0) return 0n;
    if (reloadFormat) return BigInt(reloadedTapOf(shape, tap) + 1);
    return sets.reduce((all, set) => (all << spacing) + at(set, tap), 0n);
  });
}

/** The branch whose newest sample meets tap `first`. The taps before 0 are zero. */
export function branchFrom(shape: FilterShape, first: number): Branch {
  const { sets, interpolate, reloadFormat } = shape;
  const length = Math.max(0, Math.ceil((at(sets, 0).length - first) / interpolate));
  const taps = times(length, (age) => first + age * interpolate);
  return {
    sets: sets.map((set) => taps.map((tap) => set[tap] ?? 0n)),
    pattern: patternOf(shape, taps),
    taps: taps.map((tap) => reloadedTapOf(shape, tap)),
    ...(reloadFormat && { isReloaded: true }),
  };
}

/** Output m is at place `m * decimate + phase` of the stuffed input, so only every `interpolate`-th tap meets a sample. */
export function splitPolyphase(shape: FilterShape): Polyphase {
  const { interpolate, decimate, phase = 0 } = shape;
  const common = Number(gcd(BigInt(interpolate), BigInt(decimate)));
  const places = times(interpolate / common, (output) => output * decimate + Math.max(0, phase));
  const branchAt = (place: number): Branch =>
    branchFrom(shape, (place % interpolate) + Math.min(0, phase));
  const turns = [...groupBy(places, (place) => Math.floor(place / interpolate))].map(
    ([input, due]) => ({
      input,
      branches: due.map(branchAt),
      outputs: due.map((_, index) => ({ first: index, second: index, subtracts: false })),
    }),
  );
  return {
    inputs: decimate / common,
    outputs: places.length,
    turns,
    mostBranches: Math.ceil(interpolate / decimate),
    isPaired: false,
  };
}

function combined(first: Branch, second: Branch, sign: bigint): Branch {
  const join = (left: readonly bigint[], right: readonly bigint[]): bigint[] =>
    times(
      Math.max(left.length, right.length),
      (age) => (left[age] ?? 0n) + sign * (right[age] ?? 0n),
    );
  return {
    sets: first.sets.map((set, index) => join(set, at(second.sets, index))),
    pattern: join(first.pattern, second.pattern),
  };
}

/** The products that some branches take, if mirrored taps share one. */
export function countProducts(branches: readonly Branch[]): number {
  return branches.reduce((count, { pattern }) => count + pairedTaps(pattern).length, 0);
}

/** The same for a branch, its mirror image and its negation. */
function silhouetteOf({ pattern }: Branch): string {
  return pattern
    .filter(Boolean)
    .map((weight) => (weight < 0n ? -weight : weight))
    .sort()
    .join();
}

function withPairs(turn: Turn): Turn {
  const alike = groupBy([...turn.branches.keys()], (index) =>
    silhouetteOf(at(turn.branches, index)),
  );
  const branches: Branch[] = [];
  const outputs: Combination[] = [];
  turn.branches.forEach((branch, index) => {
    if (outputs[index]) return;
    const first = branches.length;
    for (const partner of alike.get(silhouetteOf(branch)) ?? []) {
      if (partner <= index || outputs[partner] || branch.isReloaded) continue;
      const other = at(turn.branches, partner);
      const pair = [combined(branch, other, 1n), combined(branch, other, -1n)];
      if (countProducts(pair) >= countProducts([branch, other])) continue;
      branches.push(...pair);
      outputs[index] = { first, second: first + 1, subtracts: false };
      outputs[partner] = { first, second: first + 1, subtracts: true };
      return;
    }
    branches.push(branch);
    outputs[index] = { first, second: first, subtracts: false };
  });
  return { ...turn, branches, outputs };
}

/**
 * Most branches of a symmetric filter are not symmetric, but mirror another. The sum of such a pair
 * is symmetric and its difference antisymmetric, so those take half the products.
 */
export function pairBranches(split: Polyphase): Polyphase {
  const turns = split.turns.map(withPairs);
  const isPaired = turns.some(({ outputs }) => outputs.some(({ subtracts }) => subtracts));
  return isPaired ? { ...split, turns, isPaired } : split;
}

export function branchesOf({ turns }: Polyphase): Branch[] {
  return turns.flatMap(({ branches }) => branches);
}

/** Every value that a branch, or any part of it, can give. */
export function branchRange(
  { sets, pattern }: Branch,
  { input, reloadFormat }: FilterShape,
): Range {
  const samples = rangeOf(input);
  const taps = reloadFormat && rangeOf(reloadFormat);
  const candidates = taps
    ? [taps.min, taps.max].map((tap) => pattern.map((mark) => (mark === 0n ? 0n : tap)))
    : sets;
  const none = { min: 0n, max: 0n };
  return hull(
    candidates.map((weights) =>
      addRanges([none, ...weights.map((weight) => scaleRange(samples, weight))]),
    ),
  );
}

/** The clocks that a filter may take for each input. It gives one output a clock at most. */
export function clocksToSpare({ mostBranches }: Polyphase, spared = mostBranches): number {
  if (spared >= mostBranches) return spared;
  throw new InputError(
    `--clocks-per-sample is ${spared}, but an input gives up to ${plural(mostBranches, 'output')}, one on each clock. ` +
      `Spare ${mostBranches} clocks or more.`,
    'clocksPerSample',
  );
}
