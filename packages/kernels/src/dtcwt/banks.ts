import { at, InputError, times } from '@tapwright/core';
import type { Coefficient } from '@tapwright/core';
import type { Filters } from '../wavelets/library.js';

const MOST_TAPS = 19;

/** A two-channel bank on every `stride`-th word of a line. Tap 0 of its first results meets the word at `newest`. */
export interface Tree extends Filters {
  readonly newest: number;
}

/** One level of both trees. Tree a gives the odd low words and the even high ones, and tree b the others. */
export interface DualBank {
  readonly name: string;
  readonly trees: readonly [a: Tree, b: Tree];
  /** 1 where both trees see every sample, and 2 where they take turns. */
  readonly stride: 1 | 2;
  /** Set if the trees mirror each other about a sample, not about the gap between two. */
  readonly mirrorsAboutSample?: boolean;
}

/** Two odd, symmetric filters without decimation. */
function undecimated(name: string, low: readonly number[], high: readonly number[]): DualBank {
  const tree = (lowCentre: number): Tree => {
    const ends = [lowCentre + (low.length - 1) / 2, 1 - lowCentre + (high.length - 1) / 2] as const;
    const newest = Math.max(...ends);
    const length =
      2 * Math.ceil(Math.max(newest - ends[0] + low.length, newest - ends[1] + high.length) / 2);
    const placed = (taps: readonly number[], end: number): number[] =>
      times(length, (tap) => taps[tap - (newest - end)] ?? 0);
    return { low: placed(low, ends[0]), high: placed(high, ends[1]), newest };
  };
  return { name, trees: [tree(1), tree(0)], stride: 1 };
}

function over(divisor: number, taps: readonly number[]): number[] {
  return taps.map((tap) => tap / divisor);
}

/** The three magnitudes of Abdelnour and Selesnick's first stage. */
const [A, B, C] = [0.08838834764832, 0.695879989034, 0.01122679215254];

export const FIRST_LEVELS = {
  near_sym_a: undecimated(
    'near_sym_a',
    over(20, [-1, 5, 12, 5, -1]),
    over(280, [3, -15, -73, 170, -73, -15, 3]),
  ),
  legall: undecimated('legall', over(8, [-1, 2, 6, 2, -1]), over(4, [-1, 2, -1])),
  farras: {
    name: 'farras',
    stride: 1,
    mirrorsAboutSample: true,
    trees: [
      {
        low: [0, -A, A, B, B, A, -A, C, C, 0],
        high: [0, -C, C, A, A, -B, B, -A, -A, 0],
        newest: 5,
      },
      {
        low: [C, C, -A, A, B, B, A, -A, 0, 0],
        high: [0, 0, -A, -A, B, -B, A, A, C, -C],
        newest: 5,
      },
    ],
  },
} satisfies Record<string, DualBank>;

/** Kingsbury's filters: tree b has those of tree a backwards. */
function quarterShifted(name: string, low: readonly number[]): DualBank {
  const high = low.toReversed().map((tap, index) => (index % 2 === 0 ? tap : -tap));
  return {
    name,
    stride: 2,
    trees: [
      { low, high, newest: low.length + 1 },
      { low: low.toReversed(), high: high.toReversed(), newest: low.length },
    ],
  };
}

export const DEEPER_LEVELS = {
  qshift_a: quarterShifted(
    'qshift_a',
    [
      0.051130405284, -0.013975370247, -0.109836051666, 0.263839561059, 0.766628467793,
      0.563655710127, 0.000873622695, -0.100231219507, -0.001689681273, -0.006181881892,
    ],
  ),
  qshift_b: quarterShifted(
    'qshift_b',
    [
      0.003253142764, -0.003883211999, 0.034660346845, -0.038872801269, -0.117203887699,
      0.275295384669, 0.756145643893, 0.568810420712, 0.011866092034, -0.106711804687,
      0.023825384795, 0.017025223882, -0.005439475937, -0.004556895628,
    ],
  ),
};

/** The user's first level: the package's h0o and h1o, each on a row. Zeros at the ends do not count. */
export function firstLevelListed(rows: readonly (readonly Coefficient[])[]): DualBank {
  const lists = rows.map((row) => {
    const taps = row.map(Number);
    return taps.slice(taps.findIndex(Boolean), taps.findLastIndex(Boolean) + 1);
  });
  const isUsable = (taps: readonly number[]): boolean =>
    taps.length % 2 === 1 &&
    taps.length <= MOST_TAPS &&
    taps.every((tap, index) => Math.abs(tap - at(taps, -1 - index)) <= 1e-9);
  if (lists.length !== 2 || !lists.every(isUsable)) {
    throw new InputError(
      `--filters has rows of ${lists
        .slice(0, 4)
        .map(({ length }) => length)
        .join(
          ', ',
        )}${lists.length > 4 ? ', ...' : ''} taps, but it must be two rows: a low-pass and a high-pass, ` +
        `each symmetric, with an odd number of taps up to ${MOST_TAPS}.`,
      'filters',
    );
  }
  return undecimated('own', at(lists, 0), at(lists, 1));
}
