import { readFileSync } from 'node:fs';
import { countParts, Random, times } from '@tapwright/core';
import { dwt, planLifting } from '@tapwright/kernels/wavelets';
import { simulated, trace, worstError } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { countsOf, design, EXAMPLE_SAMPLES, PIXELS, randomImage, sizeOf } from './helpers.js';

const vectors = JSON.parse(readFileSync(new URL('vectors.json', import.meta.url), 'utf8'));

function expectWithinBound(core, actual, expected) {
  expect(planLifting(core.spec).errorBound).toBeLessThanOrEqual(1);
  expect(worstError(actual, expected)).toBeLessThanOrEqual(planLifting(core.spec).errorBound);
}

describe('signals', () => {
  it.each(vectors.zero)(
    '$wavelet from zeros is PyWavelets, and comes back',
    async ({ wavelet, levels, input, bands }) => {
      const parameters = { wavelet, levels, width: 12 };
      const core = design('dwt lifting', parameters);
      expectWithinBound(core, (await simulated(core, input)).bands, bands);
      const inverse = design('dwt lifting', { ...parameters, inverse: true });
      const { values } = await simulated(inverse, { bands });
      expect(values.length).toBeGreaterThan(0);
      expectWithinBound(inverse, values, input.slice(0, values.length));
    },
  );

  it.each(vectors.mirror)(
    '$wavelet with mirrored ends is PyWavelets, and comes back',
    async ({ wavelet, levels, input, bands }) => {
      const parameters = { wavelet, levels, width: 12, length: input.length };
      const core = design('dwt lifting', parameters);
      expectWithinBound(core, (await simulated(core, input)).bands, bands);
      const inverse = design('dwt lifting', { ...parameters, inverse: true });
      expectWithinBound(inverse, (await simulated(inverse, { bands })).values, input);
    },
  );

  it.each([
    ['5/3', 8, [100, 67, 201, 41], [176, -56, -159, 67]],
    ['5/3', 7, [100, 67, 201, -15], [176, -56, -159]],
    ['9/7', 8, [118.7988, 78.1429, 166.3201, 54.8876], [204.0088, -76.8656, -192.1144, 116.9422]],
  ])('%s on %d samples has the scale of JPEG 2000', async (wavelet, length, low, high) => {
    const core = design('dwt lifting', { ...PIXELS, wavelet, length });
    const { bands } = await simulated(core, EXAMPLE_SAMPLES.slice(0, length));
    expect(worstError(bands, [low, high])).toBeLessThanOrEqual(
      wavelet === '5/3' ? 0 : planLifting(core.spec).errorBound,
    );
  });

  it('tags each word with its level and band', async () => {
    const tagsOf = async (parameters) => {
      const core = design('dwt lifting', { wavelet: '5/3', levels: 2, ...parameters });
      const { outputs } = await trace(
        core,
        times(8, (index) => ({ lanes: [0n], last: index === 7 })),
      );
      return outputs.map(({ user }) => `${user >> 2n}${user & 1n ? 'H' : 'L'}`).join(' ');
    };
    expect(await tagsOf({ length: 8 })).toBe('2L 1H 2H 1H 2L 1H 2H 1H');
    expect(await tagsOf({})).toBe('1H 1H 2H 2L 1H 1H 2H 2L');
  });

  it('every wavelet of the library factors into steps that are its filters', () => {
    const range = (family, first, last) =>
      times(last - first + 1, (order) => family + (first + order));
    const orders = '1.1 1.3 1.5 2.2 2.4 2.6 2.8 3.1 3.3 3.5 3.7 3.9 4.4 5.5 6.8'.split(' ');
    const names = [
      ...range('db', 1, 10),
      ...range('sym', 2, 10),
      ...range('coif', 1, 5),
      ...orders.flatMap((order) => [`bior${order}`, `rbio${order}`]),
    ];
    const random = new Random(5);
    const input = times(80, () => random.pick([-2048, 2047]));
    for (const wavelet of names) {
      const spec = dwt.specify(dwt.parameters.parse({ wavelet, width: 12 }), () => {});
      const filtered = (taps, pair) =>
        taps.reduce((all, tap, index) => all + tap * (input[2 * pair + 1 - index] ?? 0), 0);
      const results = dwt
        .model(
          spec,
          input.map((value) => ({ lanes: [BigInt(value)] })),
        )
        .map(({ lanes }) => Number(lanes[0]) / 2 ** spec.band.fraction);
      expectWithinBound(
        { spec },
        results,
        times(40, (pair) => [filtered(spec.bank.high, pair), filtered(spec.bank.low, pair)]),
      );
      expect(planLifting(spec).precision.guardBits, wavelet).toBeLessThanOrEqual(9);
    }
  });

  it('takes taps of your own, to the digits that they have', async () => {
    const { input, bands, levels } = vectors.zero.find(({ wavelet }) => wavelet === 'db2');
    const core = design('dwt lifting', {
      filters: [[-0.12940952, 0.22414387, 0.8365163, 0.48296291]],
      levels,
      width: 12,
    });
    expectWithinBound(core, (await simulated(core, input)).bands, bands);
  });

  it('stores no more for a longer frame', () => {
    const [short, long] = [256, 65_536].map((length) =>
      countParts(design('dwt lifting', { wavelet: '9/7', levels: 3, length }).circuit, () => true),
    );
    expect(long.memoryWords).toBe(short.memoryWords);
  });
});

describe.each(['line', 'strip'])('images by %s', (arch) => {
  it.each(vectors.openjpeg)(
    "the 5/3 has OpenJPEG's low band after $levels levels",
    async ({ input, levels, low }) => {
      const core = design(`dwt2d ${arch}`, {
        ...PIXELS,
        wavelet: '5/3',
        levels,
        size: sizeOf(input),
      });
      expect((await simulated(core, input)).bands[0]).toEqual(low);
    },
  );

  it.each(vectors.images.filter(({ wavelet }) => arch === 'line' || wavelet !== 'haar'))(
    '$wavelet is PyWavelets after $levels levels',
    async ({ wavelet, levels, input, bands }) => {
      const core = design(`dwt2d ${arch}`, { ...PIXELS, wavelet, levels, size: sizeOf(input) });
      expectWithinBound(core, (await simulated(core, input)).bands, bands);
    },
  );

  it.each([
    ['rows', [78, -11, 173, 101, 127, 85, 110]],
    ['columns', [78, -10, 173, 101, 127, 86, 110]],
  ])('the 5/3 with %s first has all its bands in place', async (first, third) => {
    const core = design(`dwt2d ${arch}`, { ...PIXELS, wavelet: '5/3', size: '7x4', first });
    const pixels = times(4, (row) =>
      times(7, (column) => (37 * row + 11 * column ** 2 + 5 * row * column) % 256),
    ).flat();
    const { outputs } = await trace(
      core,
      pixels.map((pixel, index) => ({ lanes: [BigInt(pixel)], last: index === 27 })),
    );
    expect(outputs.map(({ lanes }) => Number(lanes[0]))).toEqual(
      [
        [-5, -11, 31, -43, 179, -203, 103],
        [0, 0, -16, -64, 80, -128, 64],
        third,
        [37, 0, 47, 0, 57, 0, 67],
      ].flat(),
    );
  });
});

describe('line', () => {
  it.each(['5/3', '9/7'])(
    'returns a 511 x 255 image exactly through three levels of the %s',
    async (wavelet) => {
      const image = randomImage(511, 255);
      const parameters = { ...PIXELS, wavelet, levels: 3, size: '511x255' };
      const bands = await simulated(design('dwt2d line', parameters), image);
      const { values } = await simulated(
        design('dwt2d line', { ...parameters, inverse: true }),
        bands,
      );
      expect(worstError(values, image)).toBe(0);
    },
  );

  it("gives the 9/7 of JPEG 2000, which is PyWavelets' bior4.4 in another scale", async () => {
    const { input, levels, bands } = vectors.images[1];
    const scaled = (band, factor) => band.flat().map((value) => value * factor);
    const details = bands
      .slice(1)
      .map((own, depth) =>
        own.map((band, index) => scaled(band, [-1, -1, 2][index] / 2 ** (levels - 1 - depth))),
      );
    const core = design('dwt2d line', { ...PIXELS, wavelet: '9/7', levels, size: sizeOf(input) });
    expectWithinBound(core, (await simulated(core, input)).bands, [
      scaled(bands[0], 2 ** -levels),
      details,
    ]);
  });

  it.each([false, true])(
    'has a line buffer for each step, and no storage that grows with the height (inverse: %s)',
    (inverse) => {
      const [low, high] = ['640x480', '640x8192'].map((size) =>
        design('dwt2d line', { ...PIXELS, wavelet: '9/7', levels: 3, size, inverse }),
      );
      expect(countsOf(low)).toMatchObject({
        memoryWords: 4 * (640 + 320 + 160),
        multipliers: 3 * 9,
      });
      expect(countParts(high.circuit, () => true).memoryWords).toBe(
        countParts(low.circuit, () => true).memoryWords,
      );
    },
  );

  it('is ready on every clock, from frame to frame', async () => {
    const core = design('dwt2d line', { ...PIXELS, wavelet: '9/7', levels: 3, size: '21x11' });
    const { clocks, outputs } = await trace(
      core,
      times(4 * 231, (index) => ({ lanes: [1n], last: index % 231 === 230 })),
      ['s_axis_data_tready'],
    );
    expect(outputs).toHaveLength(4 * 231);
    expect(clocks.slice(core.claims.startupClocks).every((clock) => clock.s_axis_data_tready)).toBe(
      true,
    );
  });
});

it.each([
  ['dwt lifting', { wavelet: 'db11' }, 'db1 to db10'],
  ['dwt lifting', { wavelet: 'db4', length: 64, mode: 'mirror' }, 'or --mode zero'],
  ['dwt lifting', { wavelet: '5/3', mode: 'mirror' }, '--length is missing'],
  ['dwt lifting', { wavelet: '5/3', length: 8, levels: 4 }, 'can be halved only 3 times'],
  ['dwt lifting', { wavelet: 'haar', length: 10, levels: 2 }, '10 is no multiple of 4'],
  [
    'dwt lifting',
    {
      filters: [
        [1, 2, 3, 4],
        [1, 1, 1, 1],
      ],
    },
    'no wavelet with perfect reconstruction',
  ],
  ['dwt lifting', { wavelet: '5/3', bandFrac: 2 }, 'Raise --guard-bits'],
  ['dwt2d line', { wavelet: '5/3', size: '8193x16' }, 'with sides from 2 to 8192'],
  ['dwt2d line', { wavelet: 'bior2.4', size: '16x16' }, 'reaches 3 rows away'],
])('%s refuses %j', (title, parameters, message) => {
  expect(() => design(title, parameters)).toThrow(message);
});
