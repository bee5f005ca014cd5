import { InputError, plural } from '@tapwright/core';
import type { Fact } from '@tapwright/core';
import { z } from 'zod';
import type { FilterRate } from './rate.js';

const MOST_LANES = 64;
/** Of those that one input beat gives. */
const MOST_RESULTS = 256;
/** Of those that one output beat, or all the results of an input beat, take. */
const MOST_PRODUCTS = 2 ** 14;

export const laneFields = {
  lanes: z.int().min(1).max(MOST_LANES).optional().meta({
    description:
      'Consecutive samples in an input beat, the oldest lowest. A beat then comes on every clock, unless more clocks are spared.',
    placeholder: 'S',
    input: 'lanes',
  }),
};

/** The samples of one signal in a beat. */
export interface FilterLanes {
  readonly lanes: number;
  readonly outputLanes: number;
}

export function specifyLanes(
  given: number | undefined,
  spared: number | undefined,
  { interpolate, decimate, channels }: FilterRate,
  taps: number,
): FilterLanes {
  const lanes = given ?? 1;
  const oneOutputEach = Math.ceil((lanes * interpolate) / decimate);
  const clocks = spared ?? (given === undefined ? oneOutputEach : 1);
  const outputLanes = Math.ceil((lanes * interpolate) / (decimate * clocks));
  if (lanes === 1 && outputLanes === 1) return { lanes, outputLanes };

  const refuse = (rule: string, forLanes: string): InputError =>
    lanes > 1
      ? new InputError(`--lanes is ${lanes}, but ${rule}. ${forLanes}`, 'lanes')
      : new InputError(
          `An input gives up to ${plural(oneOutputEach, 'output')} in ${plural(clocks, 'clock')}, which needs ${outputLanes} lanes, but ${rule}. ` +
            (spared === undefined
              ? 'Leave out --lanes, which asks for a beat on every clock.'
              : `Spare ${oneOutputEach} clocks or more, by --clocks-per-sample or a faster --clock.`),
          'clocksPerSample',
        );
  if (channels > 1)
    throw refuse('channels that take turns have one lane', 'Put them side by side with --paths.');
  if (interpolate > 1 && decimate > 1) {
    throw refuse(
      `a rate change by ${interpolate}/${decimate} has one lane`,
      'Interpolate and decimate in two cores.',
    );
  }
  const results = interpolate > 1 ? lanes * interpolate : outputLanes;
  const products = results * Math.ceil(taps / interpolate);
  if (results > MOST_RESULTS) {
    throw refuse(
      `a beat may give ${MOST_RESULTS} results at most, not ${results}`,
      'Interpolate in several stages.',
    );
  }
  if (products > MOST_PRODUCTS) {
    throw refuse(
      `a beat may take ${MOST_PRODUCTS} products at most, not ${products}`,
      'Use fewer lanes or taps.',
    );
  }
  return { lanes, outputLanes };
}

export function describeLanes({ lanes, outputLanes }: FilterLanes): Fact[] {
  if (lanes === 1 && outputLanes === 1) return [];
  const value = `${plural(lanes, 'sample')} in and ${outputLanes} out, the oldest lowest; an output beat leaves when it is full`;
  return [{ label: 'In a beat', value }];
}
