import { readFileSync } from 'node:fs';
import { generate } from '@tapwright/emit';
import { requireTool, runBench, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { firDa } from '../src/index.js';

const filters = JSON.parse(
  readFileSync(new URL('../../../tools/bench/filters.json', import.meta.url), 'utf8'),
);

describe.each(Object.entries(filters))('%s', (_, { taps, inputWidth }) => {
  it.concurrent.for([1, 4, inputWidth + 1])(
    'is exact in Icarus at %i clocks a sample',
    async (clocksPerSample, context) => {
      requireTool('iverilog', context);
      const specimen = new Specimen(firDa, { coeffs: taps, width: inputWidth, clocksPerSample });
      expect(await specimen.checkBench()).toEqual([]);
    },
  );
});

describe.each([
  { preset: 'da-basic' },
  { coeffs: filters['lowpass-32'].taps, clocksPerSample: 17 },
  { coeffs: filters['lowpass-32'].taps.slice(0, 9), width: 8 },
])('the bench of core %#', (parameters) => {
  const { files } = generate(firDa, parameters);
  const words = [...files['fir.v'].matchAll(/table\d+ = -?\d+'d(\d+);/g)];

  it.concurrent.for([0, 0.3, 0.7, 1])(
    'prints FAIL if the table word at %f of the way is off by one',
    async (part, context) => {
      requireTool('iverilog', context);
      const { 0: entry, 1: digits, index } = words[Math.round(part * (words.length - 1))];
      const wrong = entry.replace(/\d+;/, `${BigInt(digits) ^ 1n};`);
      const verilog =
        files['fir.v'].slice(0, index) + wrong + files['fir.v'].slice(index + entry.length);
      expect(await runBench('fir', { ...files, 'fir.v': verilog })).toMatch(/FAIL$/);
    },
  );
});
