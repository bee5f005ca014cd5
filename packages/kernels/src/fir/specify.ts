import { at, hull, InputError, quantise, quantisingParameters, rangeOf } from '@tapwright/core';
import type { Format, OutputRule, Quantised, Range, Setting, Warn } from '@tapwright/core';
import { z } from 'zod';
import { coefficientList, inputFields, outputFields } from '../kit/fields.js';
import { requireSomeWeight, weightedSumRange } from '../kit/weighted-sum.js';
import { changeFields, specifyChanges } from './changes.js';
import type { FilterChanges } from './changes.js';
import { laneFields, specifyLanes } from './lanes.js';
import type { FilterLanes } from './lanes.js';
import { branchesOf, rateFields, specifyRate, tapStride } from './rate.js';
import type { FilterRate } from './rate.js';
import { warnOfLostRejection } from './rejection.js';
import { specifyScale, unityField } from './scale.js';
import { tagFields } from './tags.js';
import type { FilterTags } from './tags.js';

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
  unity: unityField,
});

/** Those that only some architectures honour. */
export const featureFields = { ...rateFields, ...laneFields, ...tagFields, ...changeFields };

export const firParameters = plainParameters.extend(featureFields);

export interface FirSpec extends FilterChanges, FilterRate, FilterLanes, FilterTags {
  /** The first set of taps. */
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

export function specifyFir(
  given: z.output<typeof firParameters>,
  warn: Warn,
  setting?: Setting,
): FirSpec {
  const all = quantise(given.coeffs, given, warn);
  requireSomeWeight(all);
  const changes = specifyChanges(given, all, warn);
  const values = at(changes.sets, 0);
  const rate = specifyRate(given, values.length, warn);
  const taps = { ...all, values, reals: all.reals?.slice(0, values.length) };
  warnOfLostRejection(all, values.length, given, warn);
  const lanes = specifyLanes(given.lanes, setting?.clocksPerSample, rate, values.length);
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
  const { framing, userWidth, channelId, dataValid } = given;
  const tags = { framing, userWidth, channelId, dataValid };
  const filter = { ...changes, ...rate, ...lanes, ...tags, taps, input, exact };
  return { ...filter, output: specifyScale(given, filter, warn) };
}
