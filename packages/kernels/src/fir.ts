import {
  at,
  hull,
  quantise,
  quantisingParameters,
  rangeOf,
  symmetryOf,
  times,
} from '@tapwright/core';
import type { Beat, Format, Kernel, OutputRule, Quantised, Range } from '@tapwright/core';
import { z } from 'zod';
import { coefficientList, inputFields, outputFields } from './fields.js';
import {
  changeFields,
  changeStreams,
  countReloadFaults,
  describeChanges,
  filterChanges,
  specifyChanges,
  withTapsInForce,
} from './filter-changes.js';
import type { FilterChanges } from './filter-changes.js';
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
  ...changeFields,
});

export interface FirSpec extends FilterChanges {
  /** The taps after reset. */
  readonly taps: Quantised;
  readonly input: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

/** A sum of products in which the taps can be any words of a format. */
function anyFilterRange(length: number, tap: Format, input: Format): Range {
  const { min, max } = rangeOf(tap);
  return hull(
    [min, max].map((value) =>
      weightedSumRange(
        times(length, () => value),
        input,
      ),
    ),
  );
}

/** A finite impulse response filter on an endless stream, starting from zeros. */
export const fir: Kernel<typeof parameters, FirSpec> = {
  name: 'fir',
  summary: 'FIR filter',
  parameters,
  features: Object.keys(changeFields),

  specify(given, warn) {
    const all = quantise(given.coeffs, given, warn);
    requireSomeWeight(all);
    const changes = specifyChanges(given, all, warn);
    const { sets, reloadFormat } = changes;
    const values = at(sets, 0);
    const taps = { ...all, values, reals: all.reals?.slice(0, values.length) };
    const input = { width: given.width, signed: !given.unsigned };
    const exact = reloadFormat
      ? anyFilterRange(values.length, reloadFormat, input)
      : hull(sets.map((set) => weightedSumRange(set, input)));
    return { ...changes, taps, input, exact, output: specifyOutput(given, exact, warn) };
  },

  streams: (spec) => ({
    input: { lanes: [inputLane('x', spec.input)] },
    output: { lanes: [outputLane('y', spec.exact, spec.taps.fraction, spec.output)] },
    ...changeStreams(spec, spec.taps.fraction),
  }),

  model(spec, beats) {
    const samples = withTapsInForce(spec, beats);
    const x = samples.map(({ sample }) => sample);
    return samples.map(({ taps }, n) => {
      const y = taps.reduce((sum, h, k) => (k > n ? sum : sum + h * at(x, n - k)), 0n);
      return { lanes: [applyOutputRule(y, spec.output)] };
    });
  },

  events: countReloadFaults,

  stimulus(spec, { input, random, randomBeats }) {
    const { range } = at(input.lanes, 0);
    const beatOf = (sample: bigint): Beat => ({ lanes: [sample] });
    const exercise = (taps: readonly bigint[], count: number): Beat[] =>
      [
        // The last tap meets the oldest sample.
        ...extremeInputs(taps.toReversed(), range).flat(),
        ...times(taps.length + count, () => random.within(range)),
      ].map(beatOf);
    const changes = filterChanges(spec, random);
    return [
      // A first sample of zero would hide history that is not cleared.
      beatOf(range.max > 0n ? 1n : range.min),
      ...risingAmplitudes(range).flatMap((amplitude) =>
        times(4, () => beatOf(random.within(amplitude))),
      ),
      ...exercise(spec.taps.values, randomBeats),
      ...changes.flatMap(({ beats, taps }) => [
        ...beats,
        ...exercise(taps, Math.ceil(randomBeats / changes.length)),
      ]),
    ];
  },

  describe(spec) {
    const { taps, sets, output } = spec;
    const { length } = taps.values;
    const changes = describeChanges(spec);
    const symmetry = changes.length > 0 ? 'none' : symmetryOf(taps.values);
    const gain = describeGain(taps, output);
    const plot = responsePlot(taps);
    const which = changes.length > 0 ? ' after reset' : '';
    return {
      title: `${length}-tap ${symmetry === 'none' ? '' : `${symmetry} `}FIR filter`,
      formula: `y[n] = sum of h[k] * x[n-k] for k = 0 to ${length - 1}, starting from zeros`,
      facts: [
        describeCoefficients(taps),
        ...changes,
        { ...gain, label: gain.label + which },
        describeOutputRule(output),
      ],
      coefficients: Object.fromEntries(
        sets.map((set, index) => [sets.length > 1 ? `h (set ${index})` : 'h', set]),
      ),
      // A set of zeros, which mutes the filter, has no response in decibels.
      plots: taps.values.some(Boolean) ? [{ ...plot, title: plot.title + which }] : [],
    };
  },

  randomParameters: (random) => ({
    coeffs: randomWeights(random, random.integer(1, 20)),
    ...randomFormats(random),
  }),
};
