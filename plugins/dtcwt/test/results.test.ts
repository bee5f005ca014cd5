import { readFileSync } from 'node:fs';
import { Random, times } from '@tapwright/core';
import { simulated, worstError } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { design, factOf, PIXELS, STAGES } from './helpers.js';

const vectors = JSON.parse(readFileSync(new URL('vectors.json', import.meta.url), 'utf8'));
const both = ({ lowpass, highpasses }) => [lowpass, highpasses];
const shapeOf = (list) => (Array.isArray(list) ? [list.length, ...shapeOf(list[0])] : []);

async function expectPyramid(core, vector) {
  const pyramid = await simulated(core, vector.input.flat(Infinity));
  const bound = parseFloat(factOf(core, 'Error bound'));
  expect(bound).toBeLessThanOrEqual(1);
  expect(worstError(both(pyramid), both(vector))).toBeLessThanOrEqual(bound);
  expect([pyramid.lowpass, ...pyramid.highpasses].map(shapeOf)).toEqual(
    [vector.lowpass, ...vector.highpasses].map(shapeOf),
  );
  return pyramid;
}

async function expectBothWays(name, kernel, vector, geometry) {
  const { levels, biort, qshift, input, withoutFinest } = vector;
  const parameters = { ...PIXELS, ...geometry, levels, biort, qshift };
  const pyramid = await expectPyramid(design(name, parameters, kernel), vector);
  const inverse = design(name, { ...parameters, inverse: true }, kernel);
  const zeroed = (list) => (Array.isArray(list) ? list.map(zeroed) : 0);
  const smooth = {
    lowpass: vector.lowpass,
    highpasses: vector.highpasses.with(0, zeroed(vector.highpasses[0])),
  };
  const { values } = await simulated(inverse, { frames: [pyramid, smooth] });
  const wanted = [input, withoutFinest.flat().map((value) => Math.min(255, Math.max(0, value)))];
  expect(worstError(values, wanted)).toBeLessThanOrEqual(1);
}

describe('against the dtcwt package', () => {
  describe.each(STAGES)('%s', (name) => {
    it.each(vectors.signals)(
      'gives $levels levels of a signal by $biort and $qshift, and its inverse',
      (vector) => expectBothWays(name, 'dtcwt', vector, { length: vector.input.length }),
    );
  });

  it.each([
    ['split-lift', 0],
    ['reduced', 0],
    ['mux-da', 1],
    ['zero-pad', 1],
    ['systolic', 1],
  ])('%s gives image %d, and its inverse', (name, index) => {
    const vector = vectors.images[index];
    return expectBothWays(name, 'dtcwt2d', vector, {
      size: `${vector.input[0].length}x${vector.input.length}`,
    });
  });

  it('split-lift gives one level of a volume', async () => {
    await expectPyramid(
      design('split-lift', { ...PIXELS, size: '6x2x4' }, 'dtcwt3d'),
      vectors.volumes[0],
    );
  });

  it("the paper's steps with exact constants give the same", async () => {
    await expectPyramid(
      design('split-lift', { ...PIXELS, length: 64, levels: 4, factorisation: 'paper' }),
      vectors.signals[0],
    );
  });

  it("takes the user's own first level", async () => {
    const filters = [
      [0, -0.05, 0.25, 0.6, 0.25, -0.05, 0],
      [3, -15, -73, 170, -73, -15, 3].map((tap) => tap / 280),
    ];
    await expectPyramid(
      design('split-lift', { ...PIXELS, length: 6, levels: 2, filters }),
      vectors.signals[2],
    );
  });
});

describe('the Farras set', () => {
  it.each(['split-lift', 'reduced'])(
    'by %s is two trees of PyWavelets, and comes back from three levels',
    async (name) => {
      const { input } = vectors.farras;
      const parameters = { ...PIXELS, biort: 'farras', length: input.length };
      await expectPyramid(design(name, parameters), vectors.farras);
      const pyramid = await simulated(design(name, { ...parameters, levels: 3 }), input);
      const { values } = await simulated(
        design(name, { ...parameters, levels: 3, inverse: true }),
        pyramid,
      );
      expect(worstError(values, input)).toBeLessThanOrEqual(1);
    },
  );

  it('has a real transform of the sums and differences of its two trees', async () => {
    const random = new Random(1);
    const image = times(6, () => times(8, () => random.integer(0, 255)));
    const parameters = { ...PIXELS, biort: 'farras', size: '8x6' };
    const complex = await simulated(design('reduced', parameters, 'dtcwt2d'), image);
    const real = await simulated(
      design('reduced', { ...parameters, real: true }, 'dtcwt2d'),
      image,
    );
    // In the mixed bands, a tree's own words lie on the other diagonal of a cell.
    const wanted = complex.highpasses[0].map((row) =>
      row.map(([z0, z1, z2, z3, z4, z5]) => [z5[1], z1[0], -z3[1], z2[1], z4[0], z0[1]]),
    );
    expect(worstError(real.highpasses[0], wanted)).toBeLessThanOrEqual(1 / 8);
    expect(real.lowpass[1][2]).toEqual([complex.lowpass[3][5], complex.lowpass[2][4]]);
  });
});

it('takes an image of extreme values through three levels and back', async () => {
  const random = new Random(2);
  const image = times(21, () => times(26, () => random.pick([-2048, 2047])));
  const parameters = { width: 12, size: '26x21', levels: 3 };
  const pyramid = await simulated(design('reduced', parameters, 'dtcwt2d'), image);
  const { values } = await simulated(
    design('systolic', { ...parameters, inverse: true }, 'dtcwt2d'),
    pyramid,
  );
  expect(worstError(values, image)).toBeLessThanOrEqual(1);
});

it.each([
  ['dtcwt', 'reduced', { length: 15 }, 'the two trees need an even number'],
  ['dtcwt', 'reduced', { length: 16, levels: 5 }, 'can be halved only 4 times'],
  [
    'dtcwt',
    'reduced',
    {
      length: 16,
      filters: [
        [1, 1],
        [1, -1],
      ],
    },
    'rows of 2, 2 taps',
  ],
  [
    'dtcwt',
    'reduced',
    {
      length: 16,
      filters: [
        [1, 2, 1],
        [1, -3, 1, -3, 1],
      ],
      inverse: true,
    },
    'no perfect reconstruction',
  ],
  ['dtcwt', 'mux-da', { length: 16, width: 8, clocksPerSample: 2 }, 'needs 9 clocks'],
  [
    'dtcwt',
    'split-lift',
    { length: 16, levels: 2, qshift: 'qshift_b', factorisation: 'paper' },
    'only for qshift_a',
  ],
  ['dtcwt2d', 'reduced', { size: '16x16', levels: 2, real: true }, 'it has no deeper levels'],
  ['dtcwt3d', 'split-lift', { size: '16x16' }, 'must be like 64x48x8'],
  ['dtcwt3d', 'split-lift', { size: '1024x1024x8' }, 'up to 2^18 pixels'],
])('%s by %s refuses %o', (kernel, name, parameters, message) => {
  expect(() => design(name, parameters, kernel)).toThrow(message);
});
