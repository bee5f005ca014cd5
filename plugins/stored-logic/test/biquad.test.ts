import { Random, times } from '@tapwright/core';
import { describe, expect, it } from 'vitest';
import { largestCycleOutput, minimise, reachableMachine } from '../src/biquad/machine.js';
import vectors from './biquad-vectors.json' with { type: 'json' };
import {
  beatsOf,
  countsOf,
  design,
  expectVerified,
  nodesIn,
  resultsOf,
  shapesOf,
  tablesOf,
} from './helpers.js';

const [{ coeffs: butterworth }] = vectors;
const descriptionOf = ({ architecture, spec }) => architecture.kernel.describe(spec);
const statedBound = (core) =>
  parseFloat(descriptionOf(core).facts.find(({ label }) => label === 'Error bound').value);
const worstError = (results, reals) =>
  Math.max(...results.map((result, n) => Math.abs(result - reals[n])));

describe.each(vectors)("SciPy's $name", ({ coeffs, input, output, frequencies, decibels }) => {
  it.each([
    ['da', undefined],
    ['da', 200],
    ['dcm', 10],
  ])(
    'by %s at %s clocks tracks sosfilt within its stated bound, which is at most 2 steps',
    async (arch, clocksPerSample) => {
      const core = design(`biquad ${arch}`, { coeffs, clocksPerSample });
      expect(statedBound(core)).toBeLessThanOrEqual(2);
      expect(worstError(await resultsOf(core, beatsOf(input)), output)).toBeLessThanOrEqual(
        statedBound(core),
      );
    },
  );

  it('keeps to a looser bound with coarse coefficients and no guard bits', async () => {
    const core = design('biquad da', { coeffs, coeffWidth: 12, guardBits: 0, round: 'floor' });
    const error = worstError(await resultsOf(core, beatsOf(input)), output);
    expect(error).toBeGreaterThan(2);
    expect(error).toBeLessThanOrEqual(statedBound(core));
  });

  it('plots the response that sosfreqz finds', () => {
    const { points } = descriptionOf(design('biquad da', { coeffs })).plots[0].series[0];
    frequencies.forEach((frequency, index) => {
      // The plot stops 140 dB below its peak.
      if (decibels[index] < -130) return;
      expect(points.find(([x]) => x === frequency)[1]).toBeCloseTo(decibels[index], 5);
    });
  });
});

it("takes MATLAB's gain apart from the matrix, any a0, and gives fraction bits on request", async () => {
  const [{ coeffs, input, output }] = vectors;
  const gain = coeffs[0][0];
  const matlab = coeffs.map((row, index) =>
    row.map((value, column) => 4 * (index === 0 && column < 3 ? value / gain : value)),
  );
  const core = design('biquad da', { coeffs: matlab, gain, outFrac: 6 });
  expect(core.streams.output.lanes[0].fraction).toBe(6);
  const scaled = output.map((value) => 64 * value);
  expect(worstError(await resultsOf(core, beatsOf(input)), scaled)).toBeLessThanOrEqual(
    statedBound(core),
  );
});

it('saturates or wraps in the loop only if the words are made too narrow, and then warns', async () => {
  const integrator = { coeffs: [[1, 0, 0, 1, -0.875, 0]], width: 4, guardBits: 0 };
  const steps = beatsOf(times(6, () => 7));
  const roomy = design('biquad da', integrator);
  expect([roomy.warnings, await resultsOf(roomy, steps)]).toEqual([[], [7, 13, 18, 23, 27, 31]]);
  const narrow = (overflow) => design('biquad da', { ...integrator, stateWidth: 5, overflow });
  expect(narrow('saturate').warnings).toEqual([
    expect.stringContaining('sections can saturate at --state-width 5'),
  ]);
  expect(await resultsOf(narrow('saturate'), steps)).toEqual([7, 13, 15, 15, 15, 15]);
  expect(await resultsOf(narrow('wrap'), steps)).toEqual([7, 13, -14, -5, 3, 10]);
});

it('takes a gain that is tiny in the first section and made up by the others', async () => {
  const [{ coeffs, input, output }] = vectors;
  const scales = [1e-120, 1e60, 1e60];
  const moved = coeffs.map((row, index) =>
    row.map((value, column) => (column < 3 ? value * scales[index] : value)),
  );
  const results = await resultsOf(design('biquad da', { coeffs: moved }), beatsOf(input));
  expect(worstError(results, output)).toBeLessThanOrEqual(2);
});

it.each([
  [{ coeffs: [[0.0001, 0, 0, 1, -0.9999, 0]], width: 44 }, 'Even at 48 bits'],
  [
    {
      coeffs: [
        [6e-5, 3e-4, 6e-4, 6e-4, 3e-4, 6e-5],
        [1, -3.9845, 6.4349, -5.2536, 2.1651, -0.3599],
      ],
    },
    'convert them with tf2sos',
  ],
])('biquad warns of %j', (parameters, message) => {
  expect(design('biquad da', parameters).warnings).toEqual([expect.stringContaining(message)]);
});

describe('structure', () => {
  const section = [butterworth[2]];

  it('da is one table of 32 words, or one for each bit', () => {
    const serial = design('biquad da', { coeffs: section, clocksPerSample: 100 });
    const { width } = serial.spec.word;
    expect(tablesOf(serial).map(({ depth }) => depth)).toEqual([32]);
    expect(serial.claims.clocksPerSample).toBe(width + 2);
    const parallel = design('biquad da', { coeffs: section });
    expect(tablesOf(parallel).map(({ depth }) => depth)).toEqual(times(width, () => 32));
    expect(parallel.claims.clocksPerSample).toBe(1);
  });

  it('dcm is a pair of tables for three taps and two, or one joint table', () => {
    const depths = (more) =>
      new Set(
        tablesOf(design('biquad dcm', { coeffs: section, ...more })).map(({ depth }) => depth),
      );
    expect([depths({}), depths({ joint: true })]).toEqual([
      new Set([2 ** 6, 2 ** 4]),
      new Set([2 ** 10]),
    ]);
  });

  it.each([
    [1, 3],
    [2, 2],
    [3, 1],
  ])(
    'with --sharing %i, three sections take %i accumulators, and each keeps its own state',
    async (sharing, units) => {
      const core = design('biquad da', {
        coeffs: butterworth,
        width: 8,
        sharing,
        clocksPerSample: 100,
      });
      expect([nodesIn(core, /(^|_)acc$/).length, countsOf(core).tables]).toEqual([units, units]);
      expect(nodesIn(core, /(^|_)y\d+$/)).toHaveLength(2 * 3);
      await expectVerified(core);
    },
  );

  it('never takes more clocks than are spared, and shares when that is smaller', () => {
    const cores = [1, 2, 3, 5, 8, 20, 80].map((clocksPerSample) =>
      design('biquad da', { coeffs: butterworth, clocksPerSample }),
    );
    for (const { claims, parameters } of cores)
      expect(claims.clocksPerSample).toBeLessThanOrEqual(parameters.clocksPerSample);
    expect(countsOf(cores.at(-1)).tables).toBe(1);
  });
});

describe('one table', () => {
  const table = (coeffs, parameters) =>
    design('biquad table', {
      coeffs: [coeffs],
      width: 2,
      unsigned: true,
      guardBits: 0,
      ...parameters,
    });
  const firstOrder = (eighths, parameters) =>
    table([1, 0, 0, 1, -eighths / 8, 0], { stateWidth: 3, ...parameters });
  const statesOf = (core) => tablesOf(core)[0].depth / 2 ** core.spec.input.width;

  it('DF1 is 64 x 5 without an adder, and its 16 states are minimal unless the last tap is zero', () => {
    const direct = table([1, 3, 2, 1, 0, 0], { minimise: false });
    expect([shapesOf(direct), countsOf(direct).adders]).toEqual([['64 x 5'], 0]);
    expect([table([1, 3, 2, 1, 0, 0]), table([1, 3, 0, 1, 0, 0])].map(statesOf)).toEqual([16, 4]);
  });

  it('DF2 is 32 x 3, has 5 states once minimised, and sticks at 1', async () => {
    expect(shapesOf(firstOrder(5, { minimise: false }))).toEqual(['32 x 3']);
    const core = firstOrder(5);
    expect(statesOf(core)).toBe(5);
    expect(core.facts[0].value).toBe(
      '8 reachable states, 5 once minimised; without input, a limit cycle of up to 1 step can remain',
    );
    const from7 = async (x) =>
      (await resultsOf(core, beatsOf([3, 3, 3, 3, x, 0, 0, 0, 0]))).slice(3);
    expect(await Promise.all([1, 2, 3].map(from7))).toEqual([
      [7, 5, 3, 2, 1, 1],
      [7, 6, 4, 3, 2, 1],
      [7, 7, 4, 3, 2, 1],
    ]);
  });

  it('first-order sections have the published numbers of states', () => {
    expect(times(7, (index) => statesOf(firstOrder(index + 1, { width: 3 })))).toEqual([
      2, 3, 4, 5, 5, 6, 7,
    ]);
  });

  it('DF3, which has no input, goes from 16 states to 8, and has limit cycles', () => {
    const step = ([w1, w2]) => {
      const w = (2n * w1 + 3n * w2) / 4n;
      return { output: w > 3n ? 3n : w, next: [w > 3n ? 3n : w, w1] };
    };
    const machine = reachableMachine(
      times(16, (code) => [BigInt(code >> 2), BigInt(code & 3)]),
      [0n],
      step,
    );
    expect(minimise(machine).next).toHaveLength(8);
    expect(largestCycleOutput(machine, 0)).toBe(3n);
  });

  it('gives the same results as distributed arithmetic, in every rounding', async () => {
    const random = new Random(5);
    const input = beatsOf(times(200, () => random.integer(-2, 1)));
    for (const round of [
      'floor',
      'half-up',
      'half-down',
      'half-away',
      'half-to-zero',
      'half-even',
      'half-odd',
    ]) {
      const parameters = {
        coeffs: [[1, -0.5, 0, 1, 0.75, 0.5]],
        width: 2,
        stateWidth: 3,
        guardBits: 0,
        round,
      };
      expect(await resultsOf(design('biquad table', parameters), input)).toEqual(
        await resultsOf(design('biquad da', parameters), input),
      );
    }
  });
});

it.each([
  [
    { coeffs: [[1, 0, 0, 1, -1.9991, 0.9992]], coeffWidth: 8 },
    /At --coeff-width 8, a pole of section 0 moves from radius 0.9996 to 1, which is unstable. Raise it to 1\d/,
  ],
  [
    { coeffs: [butterworth[0], [1, 0, 0, 1, -0.5, -0.75]] },
    'Section 1 has a pole of radius 1.15139, so it is unstable.',
  ],
  [{ coeffs: [[1, 0, 0, 1, -1, 0]] }, 'Section 0 has a pole of radius 1, so it is unstable.'],
  [{ coeffs: [[1, 0, 0, 1, -0.9999999, 0]] }, 'but the most is 0.99999'],
  [
    { coeffs: [[1, 2, 1, -0.5, 0.25]] },
    '--coeffs has 5 values in row 0, but a section is b0, b1, b2, a0, a1, a2.',
  ],
  [{ coeffs: [[1, 2, 1, 0, 1, 1]] }, 'Section 0 has a0 = 0.'],
  [{ coeffs: [[0, 0, 0, 1, 0.5, 0]] }, 'zero or all but zero'],
  [{ coeffs: times(5, () => [1e-59, 0, 0, 1, 0.5, 0]) }, 'Section 2 has a numerator of 1e-59'],
  [{ coeffs: [[1e-6, 0, 0, 1, 0, 0]] }, 'No input takes the output beyond 0.033 steps'],
  [{ coeffs: butterworth, stateWidth: 2 }, '--state-width is 2, which leaves no bit'],
  [{ coeffs: butterworth, width: 64 }, 'but the most is 64. Lower --width'],
  [
    { coeffs: butterworth, sharing: 3, clocksPerSample: 2 },
    '3 sections take at least as many clocks',
  ],
])('biquad refuses %j', (parameters, message) => {
  expect(() => design('biquad da', parameters)).toThrow(message);
});

it('one table is refused at ordinary widths', () => {
  expect(() => design('biquad table', { coeffs: butterworth })).toThrow(
    'Lower --width and --state-width, or use --arch da.',
  );
});
