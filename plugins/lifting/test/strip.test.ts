import { times } from '@tapwright/core';
import { dwt2d } from '@tapwright/kernels/wavelets';
import { simulated } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { countsOf, design, PIXELS, randomImage, sizeOf } from './helpers.js';
import { runOnMemory } from './memory.js';

const onPort = (parameters) =>
  design('dwt2d strip', {
    ...PIXELS,
    wavelet: '5/3',
    first: 'rows',
    memory: 'port',
    ...parameters,
  });

describe.each([
  ['strip-single', 1, 10],
  ['strip-par2', 2, 18],
  ['strip-par3', 3, 28],
])('%s', (preset, parallel, multipliers) => {
  it(`has ${multipliers} multipliers for the 9/7, and a line buffer of 3N`, () => {
    const core = design('dwt2d strip', { preset, size: '100x37' });
    expect(countsOf(core)).toMatchObject({
      multipliers,
      adders: 16 * parallel,
      memoryWords: 3 * 37,
    });
  });

  it('has none for the 5/3, and a line buffer of N, however wide the image', () => {
    for (const size of ['100x37', '8192x37']) {
      expect(countsOf(onPort({ parallel, size }))).toMatchObject({
        multipliers: 0,
        adders: 8 * parallel,
        memoryWords: 37,
      });
    }
  });
});

it.each([1, 3])('has a row-to-column buffer of 12 words for %d in parallel', (parallel) => {
  expect(countsOf(onPort({ parallel, size: '30x20' }), /Row-to-column/).registers).toBe(12);
});

describe('the scan', () => {
  it.each([1, 3])(
    'reads strips that share a column, row by row, with %d in parallel',
    async (parallel) => {
      const { reads } = await runOnMemory(onPort({ parallel, size: '15x3' }), randomImage(15, 3));
      const strip = (first, last) =>
        times(3, (y) => times(last - first + 1, (x) => [first + x, y])).flat();
      expect(reads).toEqual([...strip(0, 6), ...strip(6, 12), ...strip(12, 14)]);
    },
  );

  it.each([
    [{ scan: 'overlap' }, 767, 1],
    [{ operations: 2 }, 639, 1],
    [{ operations: 3 }, 597, 1],
    [{ parallel: 2 }, 575, 1],
    [{ scan: 'nonoverlap' }, 512, 2],
  ])('with %j reads %d pixels of a row of 512', async (options, count, buffers) => {
    const core = onPort({ ...options, size: '512x4' });
    expect((await runOnMemory(core, randomImage(512, 4))).reads).toHaveLength(4 * count);
    expect(countsOf(core).memoryWords).toBe(4 * buffers);
  });

  it('is nearly two and three times as fast in parallel, on a memory that takes 20 clocks', async () => {
    const clocks = [];
    for (const parallel of [1, 2, 3]) {
      const core = onPort({ wavelet: '9/7', parallel, size: '238x64' });
      clocks.push((await runOnMemory(core, randomImage(238, 64), { latency: 20 })).clocks);
    }
    expect(clocks[0] / ((238 * 64) / 2)).toBeLessThan(1.12);
    expect(clocks[0] / clocks[1]).toBeGreaterThan(1.95);
    expect(clocks[0] / clocks[2]).toBeGreaterThan(2.9);
  });
});

it.each([
  { wavelet: '5/3', first: 'columns' },
  { wavelet: '9/7', parallel: 2 },
  { wavelet: '9/7', parallel: 3, first: 'columns', operations: 6 },
  { wavelet: '9/7', scan: 'overlap' },
  { wavelet: '5/3', parallel: 5, scan: 'nonoverlap' },
])('%j transforms three levels in place in a slow memory that stalls', async (options) => {
  const image = randomImage(29, 18);
  const core = onPort({ ...options, levels: 3, size: sizeOf(image) });
  const input = image.flat().map((pixel) => ({ lanes: [BigInt(pixel)] }));
  const { words } = await runOnMemory(core, image, { latency: 9, stalls: 0.4 });
  expect(words).toEqual(dwt2d.model(core.spec, input).map(({ lanes }) => lanes[0]));
});

it.each([
  [{ inverse: true }, 'strip only goes forward'],
  [{ wavelet: 'haar' }, 'Use 5/3, 9/7, bior2.2 or bior4.4'],
  [{ parallel: 2, operations: 3 }, 'a multiple of --parallel, which is 2. Use 4.'],
  [{ scan: 'overlap', parallel: 2 }, 'has one operation across a strip'],
  [{ interface: 'enable' }, 'needs back-pressure'],
  [{ memory: 'inside', size: '4096x4096' }, 'Use --memory port'],
])('refuses %j', (parameters, message) => {
  expect(() => onPort({ size: '16x16', ...parameters })).toThrow(message);
});

it('sim says how to run a core that has a memory port', async () => {
  await expect(simulated(onPort({ size: '4x4' }), randomImage(4, 4))).rejects.toThrow(
    'Use --memory inside',
  );
});
