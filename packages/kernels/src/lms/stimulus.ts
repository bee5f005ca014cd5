import { at, shiftRange, times } from '@tapwright/core';
import type { Beat, StimulusRequest } from '@tapwright/core';
import { risingAmplitudes } from '../kit/weighted-sum.js';
import type { LmsSpec } from './specify.js';

function freezing(isFrozen: boolean): Beat {
  return { control: 'config', lanes: [BigInt(isFrozen)] };
}

/** Errors of every size, then plants that no weight can reach, then noise. */
export function lmsStimulus(
  { taps, canFreeze }: LmsSpec,
  { input, random, randomBeats }: StimulusRequest,
): Beat[] {
  const { range } = at(input.lanes, 0);
  const { min, max } = range;
  const count = Math.ceil(randomBeats / 4);
  const noise = (length: number): Beat[] =>
    times(length, () => ({ lanes: [random.within(range), random.within(range)] }));

  /** A gain of about 2 on one tap, which drives its weight to the end of its range. */
  const outOfReach = (tap: number, isInverting: boolean): Beat[] => {
    const half = shiftRange(range, -1);
    const x = times(tap + 2 * count, () => random.pick([half.min, half.max]));
    return x.map((sample, n) => {
      const isNegative = (x[n - tap] ?? 0n) < 0n;
      return { lanes: [sample, isNegative === isInverting ? max : min] };
    });
  };
  return [
    ...risingAmplitudes(range).flatMap((amplitude) =>
      times(3, () => ({ lanes: [random.within(range), random.within(amplitude)] })),
    ),
    ...outOfReach(0, false),
    ...outOfReach(taps - 1, true),
    ...[min, max].flatMap((x) => times(taps + 2, () => ({ lanes: [x, random.pick([min, max])] }))),
    ...noise(count),
    ...(canFreeze ? [true, false, true, true, false] : []).flatMap((isFrozen, index) => [
      freezing(isFrozen),
      ...noise(index % 2 === 0 ? 5 : 1),
    ]),
  ];
}
