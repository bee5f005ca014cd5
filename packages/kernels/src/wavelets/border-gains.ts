import { at, times } from '@tapwright/core';
import { synthesisOf } from './library.js';
import type { Filters } from './library.js';
import { gainsOf, responsesOfTaps } from './responses.js';
import type { BorderGains } from './responses.js';

/** Weights by position, in the line of one level. */
type Weights = ReadonlyMap<number, number>;

function centred(taps: readonly number[]): number[] {
  return taps.slice(taps.findIndex(Boolean), taps.findLastIndex(Boolean) + 1);
}

/** The weights that some results have on the words of their mirrored line. */
function spread(
  results: Weights,
  length: number,
  reach: number,
  tapOf: (centre: number, offset: number) => number,
): Weights {
  const period = 2 * (length - 1);
  const weights = new Map<number, number>();
  for (const [centre, weight] of results) {
    for (let offset = -reach; offset <= reach; offset++) {
      const within = Math.abs(centre + offset) % period;
      const place = Math.min(within, period - within);
      weights.set(place, (weights.get(place) ?? 0) + weight * tapOf(centre, offset));
    }
  }
  return weights;
}

function gainOf(weights: Iterable<readonly [number, number]>): number {
  return [...weights].reduce((all, [, weight]) => all + Math.abs(weight), 0);
}

/** By level and band, the largest gain between the samples and that band near the end of a line. */
function gainsAtEnd(
  filters: Filters,
  length: number,
  levels: number,
  isInverse: boolean,
): number[][] {
  const both = [filters.low, filters.high].map(centred);
  const reach = Math.max(...both.map((taps) => (taps.length - 1) / 2));
  // A forward result has one filter. An inverse one meets each word with the filter of that word's band.
  const tapOf = (centre: number, offset: number): number => {
    const taps = at(both, (isInverse ? centre + offset : centre) & 1);
    return taps[(taps.length - 1) / 2 + offset] ?? 0;
  };
  const lengthOf = (level: number): number => Math.ceil(length / 2 ** level);
  const lastOf = (level: number, count: number): number[] =>
    times(Math.min(count, lengthOf(level)), (back) => lengthOf(level) - 1 - back);
  const gains = times(levels, () => [0, 0]);
  const note = (level: number, band: number, gain: number): void => {
    at(gains, level)[band] = Math.max(at(at(gains, level), band), gain);
  };

  if (isInverse) {
    for (const sample of lastOf(0, (reach + 1) * 2 ** levels)) {
      let lows: Weights = new Map([[sample, 1]]);
      for (let level = 0; level < levels; level++) {
        const words = [...spread(lows, lengthOf(level), reach, tapOf)];
        const bands = times(2, (band) => words.filter(([place]) => place % 2 === band));
        bands.forEach((own, band) => note(level, band, gainOf(own)));
        lows = new Map(at(bands, 0).map(([place, weight]) => [place / 2, weight]));
      }
    }
    return gains;
  }
  for (let level = 1; level < levels; level++) {
    for (const centre of lastOf(level, 2 * reach + 2)) {
      let weights = spread(new Map([[centre, 1]]), lengthOf(level), reach, tapOf);
      for (let above = level - 1; above >= 0; above--) {
        const results = new Map([...weights].map(([place, weight]) => [2 * place, weight]));
        weights = spread(results, lengthOf(above), reach, tapOf);
      }
      note(level, centre % 2, gainOf(weights));
    }
  }
  return gains;
}

/**
 * Each level mirrors its own line. At the end of an even one that is not the mirror image of the
 * samples, so deeper levels amplify more there than elsewhere. Without a size, the line may have any length.
 */
export function borderGainsOf(
  bank: Filters,
  sides: readonly number[] | undefined,
  levels: number,
  isInverse: boolean,
): BorderGains {
  const filters = isInverse ? synthesisOf(bank) : bank;
  const usual = gainsOf(responsesOfTaps(filters, 1, isInverse), levels);
  const first = at(usual, 0);
  const found = sides
    ? [...new Set(sides)].map((side) => gainsAtEnd(filters, side, levels, isInverse))
    : [times(levels, (level) => first.map((gain) => at(first, 0) ** level * gain))];
  return usual.map((own, level) =>
    own.map((gain, band) => Math.max(1, ...found.map((each) => at(at(each, level), band) / gain))),
  );
}
