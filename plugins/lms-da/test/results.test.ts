import { Random, times } from '@tapwright/core';
import { build } from '@tapwright/flow';
import { simulated, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beats, coreOf, forms, noise, numbers } from './helpers.js';

const run = async (core, input) => numbers((await trace(core, input)).outputs);

const FOUR_TAPS = { taps: 4, width: 8, weightWidth: 8, guardBits: 0, muShift: 2, weights: 'all' };
const X = [100, -80, 60, 127, -128, 30, -50, 90];
const D = [50, -65, 62, 44, -94, 66, -41, 53];
/** y, e, and the weights after the update. */
const CLOSED_LOOP = {
  floor: [
    [0, 50, 6, 0, 0, 0],
    [-4, -61, 11, -7, 0, 0],
    [9, 53, 14, -12, 6, 0],
    [4, 40, 21, -9, 1, 6],
    [-34, -60, 29, -17, -3, 11],
    [25, 41, 30, -25, 4, 14],
    [-8, -33, 33, -27, 12, 6],
    [30, 23, 35, -29, 12, 2],
  ],
  'half-up': [
    [0, 50, 6, 0, 0, 0],
    [-4, -61, 11, -6, 0, 0],
    [8, 54, 15, -11, 6, 0],
    [5, 39, 23, -7, 1, 6],
    [-34, -60, 31, -15, -3, 11],
    [24, 42, 33, -23, 5, 15],
    [-9, -32, 36, -25, 13, 7],
    [31, 22, 39, -27, 14, 3],
  ],
};

describe.each(forms)('%s', (form) => {
  it.each(['floor', 'half-up'])('gives the closed-loop vectors, rounding %s', async (round) => {
    const input = beats([...X.map((x, n) => [x, D[n]]), [0, 0]]);
    const results = await run(coreOf(form, { ...FOUR_TAPS, round }), input);
    // A result carries the weights that made it, so those after an update come with the next.
    const rows = X.map((_, n) => [...results[n].slice(0, 2), ...results[n + 1].slice(2)]);
    expect(rows).toEqual(CLOSED_LOOP[round]);
  });

  it('has no adaptation delay: another d changes the very next y', async () => {
    const core = coreOf(form, { taps: 6, width: 8 });
    const [first, second] = await Promise.all(
      [100, -100].map((d) =>
        run(
          core,
          beats([
            [90, 5],
            [-70, d],
            [110, 0],
          ]),
        ),
      ),
    );
    expect(first[1][0]).toBe(second[1][0]);
    expect(first[2][0]).not.toBe(second[2][0]);
  });
});

it('gives the same outputs, errors and weights in every form, unit size and refresh width', async () => {
  const problem = { taps: 14, width: 10, weights: 'all' };
  const input = beats(noise(new Random(5), 300, 10));
  const cores = [
    ...forms.map((form) => coreOf(form, problem)),
    ...['type1', 'type2'].flatMap((form) =>
      [
        [3, 2],
        [4, 1],
        [5, 8],
        [6, 4],
        [8, 8],
      ].map(([unitTaps, refreshWords]) => coreOf(form, { ...problem, unitTaps, refreshWords })),
    ),
  ];
  const [first, ...others] = await Promise.all(cores.map((core) => run(core, input)));
  expect(first.at(-1).slice(2)).not.toContain(0);
  for (const results of others) expect(results).toEqual(first);
});

describe('with the defaults, 12-bit samples and 16 taps', () => {
  const problem = { taps: 16, width: 12 };
  const power = (values) => values.reduce((sum, value) => sum + value * value, 0);

  it.each(['type1', 'type2', 'da1 tc', 'mult'])(
    '%s identifies a random plant to 35 dB',
    async (form) => {
      const random = new Random(11);
      const plant = times(16, () => random.integer(-250, 250) / 1000);
      const x = times(2500, () => random.integer(-900, 900));
      const d = x.map((_, n) =>
        Math.round(plant.reduce((sum, h, k) => sum + h * (x[n - k] ?? 0), 0)),
      );
      const core = coreOf(form, { ...problem, weights: 'all' });
      const results = (await run(core, beats(x.map((value, n) => [value, d[n]])))).slice(-500);
      const below = 10 * Math.log10(power(d.slice(-500)) / power(results.map(([, e]) => e)));
      expect(below).toBeGreaterThan(35);
      results
        .at(-1)
        .slice(2)
        .forEach((weight, tap) => expect(weight / 2048).toBeCloseTo(plant[tap], 2));
      expect(core.warnings).toEqual([]);
    },
  );

  it('plots a learning curve from the simulated circuit', async () => {
    const { files, measurements } = await build(coreOf('type2', problem), {}, {});
    const levels = measurements.trial.plots[0].series[0].points.map(([, level]) => level);
    expect(levels[0]).toBeGreaterThan(-6);
    expect(levels.at(-1)).toBeLessThan(-35);
    expect(files['lms.md']).toContain('(lms_learning.svg)');
    expect(files['lms_learning.svg']).toContain('Learning curve');
  });
});

it("shows that the paper's 8-bit truncation does not learn, and warns of it", async () => {
  const core = coreOf('type1', { preset: 'lms-type1', muShift: 4, round: 'floor' });
  const { measurements } = await build(core, {}, {});
  expect(measurements.trial.plots[0].series[0].points.at(-1)[1]).toBeGreaterThan(-3);
  expect(core.warnings).toEqual([expect.stringContaining('may never settle')]);
});

it.each(['type2', 'mult, folded'])(
  '%s holds its weights while frozen, and shows them in turn',
  async (form) => {
    const random = new Random(3);
    const freeze = (flag) => ({ control: 'config', lanes: [flag] });
    const burst = () => beats(noise(random, 10, 8));
    const core = coreOf(form, { taps: 5, width: 8, freeze: true, weights: 'in-turn' });
    const { outputs } = await trace(core, [
      ...burst(),
      freeze(1n),
      ...burst(),
      freeze(0n),
      ...burst(),
    ]);
    expect(outputs.map(({ user }) => Number(user))).toEqual(times(30, (n) => n % 5));
    const weights = (from) => outputs.slice(from, from + 5).map(({ lanes }) => lanes[2]);
    expect(weights(15)).toEqual(weights(10));
    expect(weights(25)).not.toEqual(weights(15));
  },
);

it('simulates two columns of a file', async () => {
  const core = coreOf('type1', { ...FOUR_TAPS, weights: 'none' });
  const { values } = await simulated(
    core,
    X.map((x, n) => [x, D[n]]),
  );
  expect(values).toEqual(CLOSED_LOOP['half-up'].map((row) => row.slice(0, 2)));
});

it.each([
  ['type1', { clocksPerSample: 8 }, /takes 20 clocks.*use --arch mult/],
  [
    'type2',
    { refreshWords: 3 },
    /--refresh-words is 3, but it must be a power of two, and at most 4/,
  ],
  ['da1 tc', { fullError: true }, /--full-error is given/],
  ['mult', { weightWidth: 8, weightFrac: 8 }, /--weight-frac is 8, but weights of 8 bits/],
])('%s refuses %o', (form, parameters, message) => {
  expect(() => coreOf(form, parameters)).toThrow(message);
});
