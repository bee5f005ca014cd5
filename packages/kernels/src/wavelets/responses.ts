import { at, times } from '@tapwright/core';
import { weighted } from '../lifting/bounds.js';
import { differenceOf, gainOf, IMPULSE, sumOfFilters } from '../lifting/forms.js';
import type { Filter } from '../lifting/forms.js';
import type { Filters } from './library.js';

/** By level and by band along one axis, the factor by which a gain near a border can pass the usual one. */
export type BorderGains = readonly (readonly number[])[];

/** One level in real numbers. */
export interface Responses {
  readonly isInverse: boolean;
  readonly dimensions: number;
  /** The low and the high filter along one axis, by the position of the samples. */
  readonly filters: readonly Filter[];
  /** A further factor for each band. */
  readonly scales: readonly number[];
  readonly borders?: BorderGains;
}

export function responsesOfTaps(
  { low, high }: Filters,
  dimensions: number,
  isInverse: boolean,
  borders?: BorderGains,
): Responses {
  return {
    borders,
    isInverse,
    dimensions,
    filters: [low, high].map((taps) => new Map(taps.entries())),
    scales: times(2 ** dimensions, () => 1),
  };
}

/** For each level, the low and the high filter that lead all the way from the samples to it, or back. */
function cascadesOf({ filters }: Responses, levels: number): Filter[][] {
  let low = IMPULSE;
  return times(levels, (level) => {
    const both = filters.map((filter) =>
      sumOfFilters(
        [...filter].map(([place, weight]) => [low, weight, place * 2 ** level] as const),
      ),
    );
    low = at(both, 0);
    return both;
  });
}

function borderGain({ borders }: Responses, level: number, band: number): number {
  return borders?.[level]?.[band] ?? 1;
}

function scaleOf({ scales }: Responses, level: number, band: number): number {
  return at(scales, 0) ** level * at(scales, band);
}

/** By level and band, the sums of the positive and of the negative taps of the filter that makes it from the samples. */
export function tapSumsOf(responses: Responses, levels: number): number[][][] {
  return cascadesOf(responses, levels).map((filters, level) => {
    const sides = filters.map((filter, band) => {
      const { low, high } = weighted({ low: 0, high: 1, error: 0 }, filter.values());
      // A border keeps the sum of the taps.
      const excess = ((borderGain(responses, level, band) - 1) * (high - low)) / 2;
      return { low: low - excess, high: high + excess };
    });
    return responses.scales.map((_, band) => {
      const [x, y] = [
        at(sides, band & 1),
        responses.dimensions === 1 ? { low: 0, high: 1 } : at(sides, band >> 1),
      ];
      return [x.high * y.high + x.low * y.low, x.high * y.low + x.low * y.high].map(
        (sum) => sum * scaleOf(responses, level, band),
      );
    });
  });
}

/** A sample meets only every `2^(level + 1)`-th tap of a synthesis filter. */
function gainAt({ isInverse }: Responses, level: number, filter: Filter): number {
  if (!isInverse) return gainOf(filter);
  const gains = times(2 << level, () => 0);
  for (const [place, weight] of filter)
    (gains[place & (gains.length - 1)] as number) += Math.abs(weight);
  return Math.max(...gains);
}

/** By level and band, the most that the filter between the samples and that band can make of values up to 1. */
export function gainsOf(responses: Responses, levels: number): number[][] {
  return cascadesOf(responses, levels).map((filters, level) => {
    const sides = filters.map(
      (filter, band) => gainAt(responses, level, filter) * borderGain(responses, level, band),
    );
    return responses.scales.map(
      (_, band) =>
        Math.abs(scaleOf(responses, level, band)) *
        at(sides, band & 1) *
        (responses.dimensions === 1 ? 1 : at(sides, band >> 1)),
    );
  });
}

/** The same for what rounded coefficients change in that filter. */
export function misfitsOf(ideal: Responses, built: Responses, levels: number): number[][] {
  const wanted = cascadesOf(ideal, levels);
  return cascadesOf(built, levels).map((filters, level) => {
    const sides = filters.map((filter, band) => {
      const exact = at(at(wanted, level), band);
      const gain = (of: Filter): number =>
        gainAt(ideal, level, of) * borderGain(ideal, level, band);
      return { exact: gain(exact), built: gain(filter), misfit: gain(differenceOf(filter, exact)) };
    });
    return ideal.scales.map((_, band) => {
      const [x, y] = [
        at(sides, band & 1),
        ideal.dimensions === 1 ? { exact: 1, misfit: 0 } : at(sides, band >> 1),
      ];
      const scale = scaleOf(built, level, band);
      return (
        Math.abs(scale - scaleOf(ideal, level, band)) * x.exact * y.exact +
        Math.abs(scale) * (x.misfit * y.exact + x.built * y.misfit)
      );
    });
  });
}

/** Of all the bands by level, those that leave a forward transform: the details, and the last low band. */
export function finalBands<Band>(bands: readonly (readonly Band[])[]): Band[] {
  return bands.flatMap((own, index) => own.slice(index === bands.length - 1 ? 0 : 1));
}
