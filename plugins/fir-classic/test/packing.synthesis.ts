import { YosysPool } from '@tapwright/flow/node';
import { Specimen } from '@tapwright/testkit';
import { afterAll, expect, it } from 'vitest';
import { firDsp } from '../src/index.js';

const pool = new YosysPool();
afterAll(() => pool.close());

it.concurrent.each([
  ['a 25-bit input times 100003', { coeffs: [100003], width: 25 }, 1],
  [
    'even taps that are wider than the samples',
    { coeffs: [1160, -6098, 13074, 13074, -6098, 1160], width: 8 },
    3,
  ],
])('packs %s into its blocks, adders included', async (_, parameters, dsps) => {
  expect(await new Specimen(firDsp, parameters).measure(pool.run)).toMatchObject({
    dsps,
    carries: 0,
  });
});
