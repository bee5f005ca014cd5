import { at, hull, InputError, quantise, quantisingParameters, rangeOf } from '@tapwright/core';
import type { Format, OutputRule, Quantised, Range, Warn } from '@tapwright/core';
import { z } from 'zod';
import { coefficientList, inputFields, outputFields } from '../kit/fields.js';
import { specifyOutput } from '../kit/output-rule.js';
import { requireSomeWeight, weightedSumRange } from '../kit/weighted-sum.js';
import { changeFields, specifyChanges } from './changes.js';
import type { FilterChanges } from './changes.js';
import { branchesOf, rateFields, specifyRate, tapStride } from './rate.js';
import type { FilterRate } from './rate.js';

/** Those of one fixed filter on one signal. */
export const plainParameters = z.object({
  coeffs: coefficientList.meta({
    description: 'The taps: a file, or a list such as 1,2,1. The first meets the newest sample.',
    file: 'coefficients',
    setCount: 'coeffSets',
  }),
  ...inputFields,
  ...quantisingParameters.shape,
  ...outputFields,
});

export const firParameters = plainParameters.extend({ ...rateFields, ...changeFields });

export interface FirSpec extends FilterChanges, FilterRate {
  /** The taps after reset. */
  readonly taps: Quantised;
  readonly input: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

/** The filters whose results reach farthest. Reloaded taps can be any words of their format. */
function widestFilters({ sets, reloadFormat }: FilterChanges): readonly (readonly bigint[])[] {
  if (!reloadFormat) return sets;
  const { min, max } = rangeOf(reloadFormat);
  return [min, max].map((tap) => at(sets, 0).map(() => tap));
}

export function specifyFir(given: z.output<typeof firParameters>, warn: Warn): FirSpec {
  const all = quantise(given.coeffs, given, warn);
  requireSomeWeight(all);
  const changes = specifyChanges(given, all, warn);
  const values = at(changes.sets, 0);
  const rate = specifyRate(given, values.length, warn);
  const taps = { ...all, values, reals: all.reals?.slice(0, values.length) };
  const input = { width: given.width, signed: !given.unsigned };

  const branches = widestFilters(changes).flatMap((filter) => branchesOf(filter, rate));
  if (!branches.some(({ weights }) => weights.some(Boolean))) {
    throw new InputError(
      `With --interpolate ${rate.interpolate} and --decimate ${rate.decimate}, only taps that are zero are used. ` +
        `Divide both by ${tapStride(rate)}.`,
      'decimate',
    );
  }
  const exact = hull(branches.map(({ weights }) => weightedSumRange(weights, input)));
  return { ...changes, ...rate, taps, input, exact, output: specifyOutput(given, exact, warn) };
}
