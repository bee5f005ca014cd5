import { times } from '@tapwright/core';
import { firDsp } from '@tapwright/fir-classic';
import { expect, it } from 'vitest';
import { fingerprintOf, isInSample } from '../src/budgets.js';
import { Specimen } from '../src/index.js';

it("changes a fingerprint with the HDL, its bench, the target and Yosys's release, and with nothing else", () => {
  const printOf = (more, release = '0.55', architecture = firDsp) =>
    fingerprintOf(
      new Specimen(architecture, { coeffs: [1, 2, 1], target: 'ice40', ...more }),
      release,
    );
  const longerBench = {
    ...firDsp,
    build: (request) => ({ ...firDsp.build(request), randomBeats: 999 }),
  };
  const prints = [
    printOf(),
    printOf({ width: 9 }),
    printOf({ target: 'ecp5' }),
    printOf({}, '0.56'),
    printOf({}, '0.55', longerBench),
  ];
  expect(new Set(prints).size).toBe(prints.length);
  expect(printOf({ description: 'Only for the datasheet' })).toBe(prints[0]);
});

it('samples a few presets on each commit, and all of them in time', () => {
  const keys = times(130, (index) => `fir/dsp/preset${index}`);
  const samples = times(200, (commit) => keys.filter((key) => isInSample(key, `commit${commit}`)));
  expect(new Set(samples.flat()).size).toBe(keys.length);
  expect(samples.flat().length / samples.length).toBeCloseTo(keys.length / 16, 0);
});
