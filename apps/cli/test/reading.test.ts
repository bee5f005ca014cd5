import { expect, it } from 'vitest';
import { workspace } from './cli.js';

it('shows sections with their poles and gain', async () => {
  const { run } = workspace({ 'sos.csv': '1,2,1,1,0,0.25\n0.5,0,0,1,-0.5,0\n' });
  expect(JSON.parse((await run('coeffs sos.csv --json')).stdout)).toMatchObject({
    poles: [[{ radius: 0.5, frequency: 0.5 }], [{ radius: 0.5, frequency: 0 }]],
    dcGain: 3.2,
  });
  expect((await run('coeffs sos.csv')).stdout).toMatch(
    /Poles +a pair of radius 0.5 at 0.5 of half/,
  );
});

it('writes the quantised taps, and keeps a file that is not its own', async () => {
  const { run, read } = workspace({ 'taps.txt': '0.25\n-0.5\n', 'mine.coe': 'mine' });
  expect(await run('coeffs taps.txt --coeff-width 8 --output taps.mem')).toMatchObject({
    status: 0,
  });
  expect(read('taps.mem')).toBe('// Taps: s8,8, in hex\n40\n80\n');
  expect(await run('coeffs taps.txt --output mine.coe')).toMatchObject({ status: 2 });
  expect(read('mine.coe')).toBe('mine');
});

it.each([
  ['the samples', '--coeffs 2', '32\n64\n'],
  ['the samples, beside taps that can be no words', '--coeffs taps.coe', '32\n64\n'],
  ['taps that are bare words', '--coeffs taps.txt', '160\n320\n'],
])('gives --words to %s', async (_, taps, results) => {
  const { run, read } = workspace({
    'x.txt': '10\n20\n',
    'taps.coe': 'coefdata=2;',
    'taps.txt': '10',
  });
  await run(`sim fir --arch dsp ${taps} --words hex --input x.txt --output y.txt`);
  expect(read('y.txt')).toBe(results);
});

it('builds unsigned taps at their own width', async () => {
  const { run, read } = workspace({ 'taps.hex': 'ff\n01\n', 'x.txt': '1\n0\n' });
  await run(
    'sim fir --arch dsp --coeffs taps.hex --coeff-unsigned --coeff-width 8 --input x.txt --output y.txt',
  );
  expect(read('y.txt')).toBe('255\n1\n');
});
