import { at, describeFormat, OVERFLOWS, plural, ROUNDINGS, times } from '@tapwright/core';
import type { Fact, Kernel, Random } from '@tapwright/core';
import { applyOutputRule, describeOutputRule, outputLane } from '../kit/output-rule.js';
import { magnitudeDb, plotResponses } from '../kit/response.js';
import { extremeInputs, inputLane, risingAmplitudes } from '../kit/weighted-sum.js';
import { biquadParameters } from './parameters.js';
import { impulseResponse, poleRadius, settlingTime } from './responses.js';
import type { RealSection } from './responses.js';
import { specifyBiquad } from './specify.js';
import type { BiquadSpec } from './specify.js';

/** The longest run of samples that follows the signs of the impulse response. */
const LONGEST_WORST_CASE = 200;
const PLOT_STEPS = 1024;

function decibelsOf(sections: readonly RealSection[]): (frequency: number) => number {
  return (frequency) =>
    sections.reduce(
      (level, { b, a }) => level + magnitudeDb(b, frequency) - magnitudeDb([1, ...a], frequency),
      0,
    );
}

/** Rounded up, so that it is still a bound. */
function roughBound(bound: number): number {
  const step = bound < 100 ? 100 : 1;
  return Math.ceil(bound * step - 1e-6) / step + 0;
}

function describeArithmetic(spec: BiquadSpec): Fact[] {
  const { word, feedback, fraction, built, errorBounds } = spec;
  const { rounding, coefficients } = errorBounds;
  const overflow = feedback.limit
    ? `a section's result ${feedback.overflow}s at ${feedback.limit.width} bits`
    : 'no input can overflow a section';
  return [
    {
      label: 'Coefficients',
      value: `${spec.coefficientWidth}-bit signed, with a binary point for each numerator`,
    },
    {
      label: 'Largest pole radius',
      value: String(Number(Math.max(...built.map(poleRadius)).toPrecision(6))),
    },
    {
      label: 'Sections',
      value: `direct form I on ${describeFormat(word)} words, with ${plural(fraction, 'fraction bit')} in the last; one rounding each, ${feedback.round}`,
    },
    { label: 'Overflow', value: overflow },
    {
      label: 'Error bound',
      value:
        `${roughBound(rounding + coefficients)} output steps from the given filter${feedback.limit || spec.output.limit ? ', unless it overflows' : ', for any input'}: ` +
        `${roughBound(rounding)} from rounding results, ${roughBound(coefficients)} from rounding coefficients`,
    },
  ];
}

function randomSection(random: Random): number[] {
  const between = (low: number, high: number): number =>
    low + (high - low) * (random.word() / 2 ** 32);
  const [radius, cosine] = [between(0, 0.95), between(-1, 1)];
  const isFirstOrder = random.chance(0.25);
  const gain = 2 ** random.integer(-6, 1);
  const b = times(3, (tap) => (isFirstOrder && tap === 2 ? 0 : gain * between(-1, 1)));
  return [
    ...b,
    1,
    ...(isFirstOrder ? [radius * cosine, 0] : [-2 * radius * cosine, radius * radius]),
  ];
}

/** A recursive filter as a cascade of second-order sections, starting from zeros. */
export const biquad: Kernel<typeof biquadParameters, BiquadSpec> = {
  name: 'biquad',
  summary: 'IIR filter from second-order sections',
  parameters: biquadParameters,
  specify: specifyBiquad,

  streams: ({ input, exact, fraction, output }) => ({
    input: { lanes: [inputLane('x', input)] },
    output: { lanes: [outputLane('y', exact, fraction, output)] },
  }),

  model({ sections, inputShift, feedback, output }, beats) {
    let x = beats.map(({ lanes }) => at(lanes, 0) << BigInt(inputShift));
    for (const { b, a } of sections) {
      const y: bigint[] = [];
      for (let n = 0; n < x.length; n++) {
        const forward = b.reduce((sum, weight, k) => sum + weight * (x[n - k] ?? 0n), 0n);
        const back = a.reduce((sum, weight, k) => sum + weight * (y[n - 1 - k] ?? 0n), 0n);
        y.push(applyOutputRule(forward - back, feedback));
      }
      x = y;
    }
    return x.map((y) => ({ lanes: [applyOutputRule(y, output)] }));
  },

  stimulus({ built }, { input, random, randomBeats }) {
    const { range } = at(input.lanes, 0);
    const length = Math.min(Math.ceil(settlingTime(built) / 8), LONGEST_WORST_CASE);
    const signs = Array.from(impulseResponse(built, length).response, (sample) =>
      BigInt(Math.sign(sample)),
    );
    return [
      // A first sample of zero would hide history that is not cleared.
      range.max > 0n ? range.max : range.min,
      ...risingAmplitudes(range).flatMap((amplitude) => times(4, () => random.within(amplitude))),
      ...extremeInputs(signs.reverse(), range).flat(),
      ...times(randomBeats, () => random.within(range)),
    ].map((sample) => ({ lanes: [sample] }));
  },

  describe(spec) {
    const { sections, given, built, feedback, inputShift, output } = spec;
    const responses = [
      { label: 'Before quantising', decibelsAt: decibelsOf(given) },
      { label: 'After quantising', decibelsAt: decibelsOf(built) },
    ];
    return {
      title: `IIR filter of ${plural(sections.length, 'second-order section')}`,
      formula:
        `y[n] = (b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]) / 2^${feedback.drop} in each section` +
        (inputShift > 0 ? `; the first takes the input times 2^${inputShift}` : ''),
      facts: [
        ...describeArithmetic(spec),
        { ...describeOutputRule(output), label: 'After the last section' },
      ],
      coefficients: Object.fromEntries(
        sections.flatMap(({ b, a }, index) => [
          [`section ${index}: b0, b1, b2`, b],
          [`section ${index}: a1, a2`, a],
        ]),
      ),
      plots: [plotResponses(responses, PLOT_STEPS)],
    };
  },

  randomParameters: (random) => ({
    coeffs: times(random.pick([1, 1, 2, 3, 5]), () => randomSection(random)),
    width: random.integer(1, 12),
    unsigned: random.chance(0.3),
    ...(random.chance(0.6) && { coeffWidth: random.integer(4, 14) }),
    round: random.pick(ROUNDINGS),
    overflow: random.pick(OVERFLOWS),
    ...(random.chance(0.3) && { outFrac: random.integer(1, 4) }),
    ...(random.chance(0.4) && {
      guardBits: random.integer(0, 2),
      stateWidth: random.integer(2, 10),
    }),
    ...(random.chance(0.2) && { outWidth: random.integer(2, 12) }),
  }),
};
