import { at, quantise, quantisingParameters, symmetryOf, times } from '@tapwright/core';
import type { Format, Kernel, OutputRule, Quantised, Range } from '@tapwright/core';
import { z } from 'zod';
import { coefficientList, inputFields, outputFields } from './fields.js';
import { applyOutputRule, describeOutputRule, outputLane, specifyOutput } from './output-rule.js';
import { randomFormats, randomWeights } from './random-problems.js';
import { describeGain, responsePlot } from './response.js';
import {
  describeCoefficients,
  extremeInputs,
  inputLane,
  requireSomeWeight,
  risingAmplitudes,
  weightedSumRange,
} from './weighted-sum.js';

const parameters = z.object({
  coeffs: coefficientList.meta({
    description: 'The taps: a file, or a list such as 1,2,1. The first meets the newest sample.',
    file: 'coefficients',
  }),
  ...inputFields,
  ...quantisingParameters.shape,
  ...outputFields,
});

export interface FirSpec {
  readonly taps: Quantised;
  readonly input: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

/** A finite impulse response filter on an endless stream, starting from zeros. */
export const fir: Kernel<typeof parameters, FirSpec> = {
  name: 'fir',
  summary: 'FIR filter with constant taps',
  parameters,

  specify(given, warn) {
    const taps = quantise(given.coeffs, given, warn);
    requireSomeWeight(taps);
    const input = { width: given.width, signed: !given.unsigned };
    const exact = weightedSumRange(taps.values, input);
    return { taps, input, exact, output: specifyOutput(given, exact, warn) };
  },

  streams: ({ taps, input, exact, output }) => ({
    input: { lanes: [inputLane('x', input)] },
    output: { lanes: [outputLane('y', exact, taps.fraction, output)] },
  }),

  model({ taps, output }, beats) {
    const x = beats.map(({ lanes }) => at(lanes, 0));
    return x.map((_, n) => {
      const y = taps.values.reduce((sum, h, k) => (k > n ? sum : sum + h * at(x, n - k)), 0n);
      return { lanes: [applyOutputRule(y, output)] };
    });
  },

  stimulus({ taps }, { input, random, randomBeats }) {
    const { range } = at(input.lanes, 0);
    return [
      // A first sample of zero would hide history that is not cleared.
      range.max > 0n ? 1n : range.min,
      ...risingAmplitudes(range).flatMap((amplitude) => times(4, () => random.within(amplitude))),
      // The last tap meets the oldest sample.
      ...extremeInputs(taps.values.toReversed(), range).flat(),
      ...times(taps.values.length + randomBeats, () => random.within(range)),
    ].map((sample) => ({ lanes: [sample] }));
  },

  describe({ taps, output }) {
    const { length } = taps.values;
    const symmetry = symmetryOf(taps.values);
    return {
      title: `${length}-tap ${symmetry === 'none' ? '' : `${symmetry} `}FIR filter`,
      formula: `y[n] = sum of h[k] * x[n-k] for k = 0 to ${length - 1}, starting from zeros`,
      facts: [describeCoefficients(taps), describeGain(taps, output), describeOutputRule(output)],
      coefficients: { h: taps.values },
      plots: [responsePlot(taps)],
    };
  },

  randomParameters: (random) => ({
    coeffs: randomWeights(random, random.integer(1, 20)),
    ...randomFormats(random),
  }),
};
