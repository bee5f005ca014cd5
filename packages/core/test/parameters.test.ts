import { expect, it } from 'vitest';
import { z } from 'zod';
import { commonParameters, describeParameters, parseParameters } from '../src/index.js';

const schema = z.object({
  wordWidth: z.int().min(1).max(64).default(16).describe('Bits.'),
  order: z.enum(['lsb', 'msb']).describe('Which end comes first.'),
});

it('describes parameters for flags and forms', () => {
  expect(describeParameters(schema)).toMatchObject([
    { flag: '--word-width', type: 'integer', min: 1, max: 64, default: 16, required: false },
    { flag: '--order', type: 'choice', choices: ['lsb', 'msb'], required: true },
  ]);
});

it('reports every fault with its value and its rule', () => {
  expect(() => parseParameters(schema, { wordWidth: 65, order: 'both' })).toThrow(
    '--word-width is 65, but it must be a whole number, 1 to 64.\n' +
      '--order is "both", but it must be lsb or msb.',
  );
  expect(() => parseParameters(schema, {})).toThrow('--order is missing. Which end comes first.');
});

it.each([
  ['my__fir', 'my_fir'],
  ['fir_', 'fir'],
  ['2fir', 'core_2fir'],
  ['signal', 'core_signal'],
  ['Signal', 'core_Signal'],
  ['edge', 'core_edge'],
  ['logic', 'core_logic'],
  ['aclk', 'core_aclk'],
  ['../a; shell rm', 'a_shell_rm'],
  ['', 'core'],
])('refuses the name %j and suggests %s', (name, suggestion) => {
  expect(() => parseParameters(commonParameters, { name })).toThrow(`Try ${suggestion}.`);
  expect(parseParameters(commonParameters, { name: suggestion }).name).toBe(suggestion);
});
