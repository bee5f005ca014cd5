import { at, rangeOf, realBeat, times } from '@tapwright/core';
import type { Reference } from '@tapwright/core';
import { noise } from '../kit/stimulus.js';
import { inputLane } from '../kit/weighted-sum.js';
import { matrixOf } from './forms.js';
import { planLift } from './plan.js';
import type { LiftSpec } from './plan.js';
import { inverseOf, leastDelay } from './steps.js';
import type { Step } from './steps.js';

type Blocks = readonly (readonly number[])[];

/** Filters blocks by a scheme's polyphase matrix. Result `n` is the scheme's own `n - lag`. */
function filtered(steps: readonly Step[], channels: number, blocks: Blocks, lag: number): Blocks {
  const matrix = matrixOf(steps, channels);
  return blocks.map((_, n) =>
    matrix.map((form) => {
      let sum = 0;
      for (const [source, filter] of form)
        for (const [delay, weight] of filter)
          sum += weight * (blocks[n - lag - delay]?.[source] ?? 0);
      return sum;
    }),
  );
}

/** The scheme in real numbers. */
export function liftReference(spec: LiftSpec): Reference {
  const { channels, sample, isInverse } = spec;
  const steps = isInverse ? inverseOf(spec.steps) : spec.steps;
  const { min, max } = rangeOf(sample);
  const saturated = (value: number): number => Math.min(Math.max(value, Number(min)), Number(max));

  // Most other inputs would only saturate an inverse.
  const liftedNoise: Reference['admissible'] = (input, streams, random) => {
    const samples = { lanes: times(channels, () => inputLane('x', sample)) };
    const drawn = noise({ input: samples, random }, input.length).map(({ lanes }) =>
      lanes.map(Number),
    );
    const scale = 2 ** at(streams.input.lanes, 0).fraction;
    const { range } = at(streams.input.lanes, 0);
    const wordOf = (value: number): bigint =>
      BigInt(Math.min(Math.max(Math.trunc(value * scale), Number(range.min)), Number(range.max)));
    return filtered(spec.steps, channels, drawn, leastDelay(spec.steps, channels)).map((block) => ({
      lanes: block.map(wordOf),
    }));
  };
  return {
    results(input, streams) {
      const blocks = input.map((beat) => realBeat(streams.input, beat).lanes);
      const lag = streams.output.lag ?? leastDelay(steps, channels);
      return filtered(steps, channels, blocks, lag).map((block) => ({
        lanes: isInverse ? block.map(saturated) : block,
      }));
    },
    errorBound: () => planLift(spec, 'step').streams.output.errorBound ?? 0,
    admissible: isInverse ? liftedNoise : undefined,
  };
}
