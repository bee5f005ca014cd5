import { at, times } from '@tapwright/core';
import type { Beat, Range, StimulusRequest } from '@tapwright/core';
import { risingAmplitudes } from './weighted-sum.js';

/** Noise at both ends of the range, which drives results furthest, then small values, then any. */
export function noise(
  { input, random }: Pick<StimulusRequest, 'input' | 'random'>,
  count: number,
): Beat[] {
  const small = (range: Range): Range => {
    const amplitudes = risingAmplitudes(range);
    return amplitudes[Math.floor(amplitudes.length / 2)] ?? range;
  };
  const lanes = input.lanes.map(({ range }) => ({ range, small: small(range) }));
  const draws: ((lane: (typeof lanes)[number]) => bigint)[] = [
    ({ range }) => random.pick([range.min, range.max]),
    (lane) => random.within(lane.small),
    ({ range }) => random.within(range),
  ];
  return times(count, (index) => ({
    lanes: lanes.map(at(draws, Math.floor((draws.length * index) / count))),
  }));
}

/** The stimulus of a kernel without input: an empty beat for each result. */
export function resultsWanted(count: number): Beat[] {
  return times(count, () => ({ lanes: [] }));
}
