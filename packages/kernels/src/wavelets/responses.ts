import { at, times } from '@tapwright/core';
import { weighted } from '../lifting/bounds.js';
import {
  differenceOf,
  gainOf,
  IMPULSE,
  matrixOf,
  SILENCE,
  sumOfFilters,
} from '../lifting/forms.js';
import type { Filter } from '../lifting/forms.js';
import type { Step } from '../lifting/steps.js';

/** One level in real numbers. */
export interface Transform {
  readonly isInverse: boolean;
  readonly dimensions: number;
  readonly steps: readonly Step[];
  /** One for each band. */
  readonly scales: readonly Step[];
}

/** The two filters of a level along one axis, by the position of the samples. */
function filtersOf({ steps, isInverse }: Transform): Filter[] {
  const matrix = matrixOf(steps, 2);
  const spread = (band: number, parity: number): Filter => {
    const byDelay =
      (isInverse ? at(matrix, parity).get(band) : at(matrix, band).get(parity)) ?? SILENCE;
    return new Map(
      [...byDelay].map(([delay, weight]) => [parity + (isInverse ? 2 : -2) * delay, weight]),
    );
  };
  return [0, 1].map((band) => new Map([...spread(band, 0), ...spread(band, 1)]));
}

/** For each level, the low and the high filter that lead all the way from the samples to it, or back. */
function cascadesOf(transform: Transform, levels: number): Filter[][] {
  const filters = filtersOf(transform);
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

function scaleOf({ scales }: Transform, level: number, band: number): number {
  const factor = (index: number): number => at(at(scales, index).taps, 0).coefficient;
  return factor(0) ** level * factor(band);
}

/** For 0, 1, 2... levels, the sums of the positive and of the negative taps of the filter that makes the low band. */
export function lowBandGains(transform: Transform, levels: number): number[][] {
  const gains = cascadesOf(transform, levels).map((filters, level) => {
    const { high: positive, low: negative } = weighted(
      { low: 0, high: 1, error: 0 },
      at(filters, 0).values(),
    );
    const sums =
      transform.dimensions === 1
        ? [positive, negative]
        : [positive * positive + negative * negative, 2 * positive * negative];
    return sums.map((each) => each * scaleOf(transform, level, 0));
  });
  return [[1, 0], ...gains];
}

/** A sample meets only every `stride`-th tap of a synthesis filter. */
function gainOfPhases(filter: Filter, stride: number): number {
  const gains = times(stride, () => 0);
  for (const [place, weight] of filter) (gains[place & (stride - 1)] as number) += Math.abs(weight);
  return Math.max(...gains);
}

/** By level and band, the gain of what rounded coefficients change in the filter between the samples and that band. */
export function misfitsOf(ideal: Transform, built: Transform, levels: number): number[][] {
  const wanted = cascadesOf(ideal, levels);
  return cascadesOf(built, levels).map((filters, level) => {
    const measure = (filter: Filter): number =>
      ideal.isInverse ? gainOfPhases(filter, 2 ** (level + 1)) : gainOf(filter);
    const sides = filters.map((filter, band) => {
      const exact = at(at(wanted, level), band);
      return {
        exact: measure(exact),
        built: measure(filter),
        misfit: measure(differenceOf(filter, exact)),
      };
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
