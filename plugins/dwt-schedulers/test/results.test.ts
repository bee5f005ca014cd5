import { readFileSync } from 'node:fs';
import { countParts, Random, times } from '@tapwright/core';
import { simulated, worstError } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { design, EXAMPLE_SAMPLES } from './helpers.js';

const vectors = JSON.parse(readFileSync(new URL('vectors.json', import.meta.url), 'utf8'));

function expectWithinBound(core, actual, expected) {
  const bound = parseFloat(core.facts.find(({ label }) => label === 'Error bound').value);
  expect(bound).toBeLessThanOrEqual(1);
  expect(worstError(actual, expected)).toBeLessThanOrEqual(bound);
}

async function expectBands(core, { input, bands }) {
  expectWithinBound(core, (await simulated(core, input)).bands, bands);
}

describe('against PyWavelets', () => {
  it.each(vectors.zero)('rpa gives $levels levels of $wavelet', async (vector) => {
    const { wavelet, levels } = vector;
    for (const form of ['twin', 'systolic', 'parallel', 'single-filter'])
      await expectBands(design('rpa', { wavelet, levels, width: 12, form }), vector);
  });

  it.each(vectors.zero.filter(({ wavelet }) => !wavelet.startsWith('bior')))(
    'lattice gives $levels levels of $wavelet, and takes them back',
    async (vector) => {
      const { wavelet, levels, input, bands } = vector;
      for (const stages of [0, 3]) {
        const parameters = { wavelet, levels, width: 12, stages };
        await expectBands(design('lattice', parameters), vector);
        const inverse = design('lattice', { ...parameters, inverse: true });
        const { values } = await simulated(inverse, { bands });
        expect(values.length).toBeGreaterThan(0);
        expectWithinBound(inverse, values, input.slice(0, values.length));
      }
    },
  );

  it.each(vectors.periodic)('pe-rpa and pipe2 give $levels levels of $wavelet', async (vector) => {
    const { wavelet, levels, input } = vector;
    const parameters = { wavelet, levels, width: 12, length: input.length, mode: 'periodization' };
    await expectBands(design('pe-rpa', parameters), vector);
    for (const options of [{}, { pipeline: 'none' }, { mapping: 'per-level' }])
      await expectBands(design('pipe2', { ...parameters, ...options }), vector);
  });

  it.each(vectors.mirror)(
    'eic gives $levels levels of $wavelet, and takes them back',
    async (vector) => {
      const { wavelet, levels, input, bands } = vector;
      for (const lanes of [1, 2]) {
        const parameters = { wavelet, levels, width: 12, length: input.length, lanes };
        await expectBands(design('eic', parameters), vector);
        const inverse = design('eic', { ...parameters, inverse: true });
        expectWithinBound(inverse, (await simulated(inverse, { bands })).values, input);
      }
    },
  );

  it.each(vectors.images)(
    'eic gives $levels levels of $wavelet on an image, and takes them back',
    async (vector) => {
      const { wavelet, levels, input, bands } = vector;
      const parameters = {
        wavelet,
        levels,
        width: 8,
        unsigned: true,
        size: `${input[0].length}x${input.length}`,
      };
      await expectBands(design('eic', parameters, 'dwt2d'), vector);
      const inverse = design('eic', { ...parameters, inverse: true }, 'dwt2d');
      expect((await simulated(inverse, { bands })).values).toEqual(input);
    },
  );
});

describe("in the papers' alignment, on integer filters", () => {
  const exact = { width: 5, guardBits: 0, alignment: 'paper' };
  const periodic = {
    ...exact,
    filters: [
      [-1, 2, 7, 4],
      [-4, 7, -2, -1],
    ],
    levels: 4,
    length: 16,
    mode: 'periodization',
  };
  const details = [[-25464], [1084, 20], [459, -82, -387, -62], [23, -77, 25, 33, -78, 80, 56, 10]];

  it('pe-rpa starts its windows at the first sample', async () => {
    expect((await simulated(design('pe-rpa', periodic), EXAMPLE_SAMPLES)).bands).toEqual([
      [41472],
      ...details,
    ]);
  });

  it.each(['dsp', 'network'])('pipe2 by %s also negates the details', async (multiplier) => {
    const { bands } = await simulated(
      design('pipe2', { ...periodic, multiplier }),
      EXAMPLE_SAMPLES,
    );
    expect(bands).toEqual([[41472], ...details.map((band) => band.map((value) => -value))]);
  });

  it.each([
    ['lattice', { sections: 'plain' }],
    ['rpa', {}],
  ])('%s has a zero before each level', async (name, options) => {
    const core = design(name, {
      ...exact,
      filters: [
        [1, 2, 6, -3],
        [3, 6, -2, 1],
      ],
      levels: 3,
      ...options,
    });
    expect((await simulated(core, EXAMPLE_SAMPLES)).bands).toEqual([
      [3, 218],
      [9, 594],
      [9, 186, -172, 283],
      [9, 0, -18, 71, -16, -13, 88, -25],
    ]);
  });

  it('the inverse lattice takes those bands back', async () => {
    const random = new Random(1);
    const input = times(80, () => random.integer(-2048, 2047));
    const { bands } = await simulated(design('lattice', { preset: 'lattice-folded' }), input);
    const { values } = await simulated(design('lattice', { preset: 'lattice-inverse' }), { bands });
    expect(values.length).toBeGreaterThan(50);
    expect(values).toEqual(input.slice(0, values.length));
  });
});

it('every form of the forward lattice gives the same bits', async () => {
  const bandsBy = async (options) =>
    (
      await simulated(design('lattice', { wavelet: 'db3', levels: 3, width: 12, ...options }), [
        ...vectors.zero[1].input,
      ])
    ).bands;
  const wanted = await bandsBy({ stages: 0 });
  expect(await bandsBy({ stages: 5 })).toEqual(wanted);
  for (const storage of ['shift', 'lifetime']) {
    // These hold the last low word and its detail.
    const held = await bandsBy({ storage });
    expect(held.map((band) => band.slice(0, 19))).toEqual(wanted.map((band) => band.slice(0, 19)));
  }
});

it.each([
  ['pe-rpa', { wavelet: 'db3' }],
  ['pipe2', { wavelet: 'db3' }],
  ['pipe2', { wavelet: 'db3', mapping: 'per-level' }],
  ['eic', { wavelet: '9/7' }],
  ['eic', { wavelet: '9/7', inverse: true }],
])('%s with %o stores no more for 4096 samples than for 256', (name, parameters) => {
  const storageOf = (length) => {
    const { circuit } = design(name, { ...parameters, levels: 3, width: 12, length });
    const { memoryWords, tableWords } = countParts(circuit, () => true);
    return { memoryWords, tableWords, registers: countParts(circuit).registers };
  };
  expect(storageOf(4096)).toEqual(storageOf(256));
});

it.each([
  ['lattice', { wavelet: 'bior4.4' }, 'The wavelet bior4.4 is not orthogonal'],
  ['lattice', { wavelet: '5/3' }, 'The wavelet 5/3 is not orthogonal'],
  [
    'lattice',
    { wavelet: 'db2', storage: 'shift', inverse: true },
    '--storage shift has no inverse',
  ],
  [
    'lattice',
    { wavelet: 'db2', length: 16 },
    'The mode is periodization, but lattice builds only zero',
  ],
  [
    'eic',
    { wavelet: 'haar', length: 16 },
    'has a filter of 2 taps, but eic needs odd, symmetric ones',
  ],
  ['eic', { wavelet: '5/3', length: 16 }, 'which only lifting gives'],
  ['eic', { wavelet: '9/7', length: 16, clocksPerSample: 2 }, 'eic needs 3 clocks'],
  ['rpa', { wavelet: 'db2', inverse: true }, 'rpa has none'],
  ['pe-rpa', { wavelet: 'db2', length: 16, clocksPerSample: 1 }, 'pe-rpa needs 2 clocks'],
  ['pipe2', { wavelet: 'db2', length: 2 ** 17 }, 'up to 65536 samples'],
])('%s refuses %o', (name, parameters, message) => {
  expect(() => design(name, parameters)).toThrow(message);
});
