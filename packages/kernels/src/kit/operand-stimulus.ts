import { contains, times } from '@tapwright/core';
import type { Beat, Range, StimulusRequest } from '@tapwright/core';
import { risingAmplitudes } from './weighted-sum.js';

/** Every way to pick one value from each list. */
function combinations(lists: readonly (readonly bigint[])[]): bigint[][] {
  return lists.reduce<bigint[][]>(
    (picks, list) => picks.flatMap((picked) => list.map((value) => [...picked, value])),
    [[]],
  );
}

function sizeOf({ min, max }: Range): number {
  return Number(max - min) + 1;
}

function cornersOf(range: Range): bigint[] {
  const middle = (range.min + range.max + 1n) / 2n;
  const corners = new Set([range.max, range.min, range.min + 1n, middle, -1n, 0n, 1n]);
  return [...corners].filter((value) => contains(range, value));
}

/** Inputs for a kernel without memory: its corners, and then all inputs, or else random ones. */
export function operandStimulus({ input, random, randomBeats }: StimulusRequest): Beat[] {
  const ranges = input.lanes.map(({ range }) => range);
  const drawn = (): bigint[] => ranges.map((range) => random.within(range));
  const isSmall = ranges.reduce((count, range) => count * sizeOf(range), 1) <= randomBeats;
  const rest = isSmall
    ? combinations(ranges.map((range) => times(sizeOf(range), (step) => range.min + BigInt(step))))
    : [
        ...ranges.flatMap((range, lane) =>
          risingAmplitudes(range).flatMap((amplitude) =>
            [amplitude.min, amplitude.max, random.within(amplitude)].map((value) =>
              drawn().with(lane, value),
            ),
          ),
        ),
        ...times(randomBeats, drawn),
      ];
  return [...combinations(ranges.map(cornersOf)), ...rest].map((lanes) => ({ lanes }));
}
