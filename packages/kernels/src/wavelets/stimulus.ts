import { randomFrame, times } from '@tapwright/core';
import type { Beat, Design, StimulusRequest } from '@tapwright/core';
import { noise } from '../kit/stimulus.js';
import type { WaveletSpec } from './specify.js';

/** Larger frames would swamp a test bench, so only the start of one is tested. */
const LARGEST_TESTED_FRAME = 2 ** 14;
const CONFIGURATIONS = 6;
const LONGEST_CONFIGURED = 200;

/** The samples or the rows that the filters of all levels span. */
function spanOf({ bank, depth }: WaveletSpec): number {
  return bank.low.length * (2 ** depth - 1);
}

export function testedStart(spec: WaveletSpec): number {
  return spec.dimensions === 1
    ? 2 * spanOf(spec) + LARGEST_TESTED_FRAME
    : (spanOf(spec) + 2 ** spec.depth + 2) * (spec.size?.width ?? 0);
}

/** Whether the test vectors hold whole frames. */
export function isTestedWhole(spec: WaveletSpec): boolean {
  const length = spec.size ? spec.size.width * spec.size.height : 0;
  return length <= Math.max(LARGEST_TESTED_FRAME, testedStart(spec));
}

/** The fewest samples that can be halved for every level. */
export function shortestFrame({ depth }: Pick<WaveletSpec, 'depth'>): number {
  return 2 ** (depth - 1) + 1;
}

/** The test inputs of a core that needs a whole frame, however large. */
export function inWholeFrames(spec: WaveletSpec): Pick<Design, 'stimulus' | 'facts'> {
  if (!spec.size || isTestedWhole(spec)) return { facts: [] };
  const length = spec.size.width * spec.size.height;
  return {
    stimulus: ({ input, random }) => randomFrame(input, length, random),
    facts: [{ label: 'Test vectors', value: 'one random frame' }],
  };
}

function configuredFrames(
  spec: WaveletSpec,
  longest: number,
  { input, random }: StimulusRequest,
): Beat[] {
  const shortest = shortestFrame(spec);
  const lengths = [
    shortest,
    ...times(CONFIGURATIONS, () =>
      random.integer(shortest, Math.min(longest, shortest + LONGEST_CONFIGURED)),
    ),
    longest,
  ];
  return lengths.flatMap((length): Beat[] => [
    { lanes: [BigInt(length)], control: 'config' },
    ...randomFrame(input, length, random),
  ]);
}

export function waveletStimulus(spec: WaveletSpec, request: StimulusRequest): Beat[] {
  const { size } = spec;
  const { input, random, randomBeats } = request;
  if (!size) return noise(request, randomBeats + 2 * spanOf(spec));
  if (!isTestedWhole(spec)) return noise(request, testedStart(spec));
  const length = size.width * size.height;
  const good = noise(request, length * Math.max(2, Math.ceil(randomBeats / length))).map(
    (beat, index) => ({ ...beat, last: (index + 1) % length === 0 }),
  );
  // Every faulty frame costs a frame of results, so large frames get only one.
  const faulty = length > randomBeats ? [length - 1] : [1, length, length - 1, length + 1, length];
  return [
    ...good.slice(0, length),
    ...faulty.flatMap((count) => randomFrame(input, count, random)),
    ...good.slice(length),
    ...(spec.hasVariableLength ? configuredFrames(spec, length, request) : []),
  ];
}
