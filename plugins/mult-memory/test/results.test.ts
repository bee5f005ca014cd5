import { testVectors, times } from '@tapwright/core';
import { everyInput, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beatsOf, design } from './helpers.js';

async function expectProducts(core, inputs, productOf) {
  const { outputs } = await trace(core, inputs);
  expect(outputs).toHaveLength(inputs.length);
  const wrong = inputs.find(({ lanes }, index) => outputs[index].lanes[0] !== productOf(...lanes));
  expect(
    wrong,
    `with ${JSON.stringify(core.parameters, (_, value) => (typeof value === 'bigint' ? `${value}` : value))}`,
  ).toBeUndefined();
}

const CORNER_CONSTANTS = [0n, 1n, -1n, 64n, -128n, 173n, -87n, 344n, -(2n ** 63n), 2n ** 63n - 1n];

describe.each([
  ['table', {}],
  ['oms', {}],
  ['oms', { zero: 'word', chunkBits: 3 }],
  ['apc', {}],
  ['apc-oms', {}],
  ['apc-oms', { negation: 'adder', tree: 'wallace', chunkBits: 4 }],
])('cmul by %s with %o', (arch, options) => {
  const multiplier = (constant, width, unsigned) =>
    design(`cmul ${arch}`, { ...options, constant, width, unsigned });

  it.each([true, false])('is exact on every input of 16 bits, unsigned: %s', async (unsigned) => {
    const core = multiplier(-46_806n, 16, unsigned);
    await expectProducts(core, everyInput(core), (x) => x * -46_806n);
  });

  it('is exact on every narrower input, for constants that are zero, negative, even or extreme', async () => {
    for (let width = 1; width < 16; width++) {
      const constants =
        width <= 6 ? CORNER_CONSTANTS : [CORNER_CONSTANTS[width % CORNER_CONSTANTS.length] || 3n];
      for (const [index, constant] of constants.entries()) {
        const core = multiplier(constant, width, (width + index) % 2 === 0);
        await expectProducts(core, everyInput(core), (x) => x * constant);
      }
    }
  });

  it.each([17, 33, 64])('is exact on random and extreme inputs of %i bits', async (width) => {
    const core = multiplier(-(2n ** 61n) + 12_345n, width, width === 33);
    await expectProducts(core, testVectors(core).input, (x) => x * (-(2n ** 61n) + 12_345n));
  });
});

describe.each([
  ['oddmux', {}],
  ['oddmux', { chunkBits: 3, tree: 'wallace', finalAdder: 'prefix' }],
  ['squares', {}],
  ['squares', { form: 'split' }],
  ['squares', { form: 'quarter' }],
  ['counter', {}],
  ['counter', { rows: 3, columns: 2, pack: false, tree: 'wallace' }],
])('mul by %s with %o', (arch, options) => {
  it.each([
    [8, 'unsigned', 8, 'unsigned'],
    [8, 'signed', 8, 'signed'],
    [11, 'signed', 3, 'unsigned'],
    [4, 'unsigned', 7, 'signed'],
    [1, 'signed', 1, 'signed'],
    [5, 'unsigned', 1, 'unsigned'],
  ])('is exact on every input of %i bits %s by %i %s', async (width, aSign, bWidth, bSign) => {
    const core = design(`mul ${arch}`, {
      ...options,
      width,
      unsigned: aSign === 'unsigned',
      bWidth,
      bSign,
    });
    await expectProducts(core, everyInput(core), (a, b) => a * b);
  });

  it.each(arch === 'squares' ? [12] : [16, 35])(
    'is exact on random and extreme inputs of %i bits',
    async (width) => {
      const core = design(`mul ${arch}`, { ...options, width, unsigned: false });
      await expectProducts(core, testVectors(core).input, (a, b) => a * b);
    },
  );
});

it.each(['table', 'oms'])(
  'fir by %s gives the worked example, and takes taps that are all negative',
  async (arch) => {
    const filtered = async (coeffs, samples, unsigned) => {
      const { outputs } = await trace(
        design(`fir ${arch}`, { coeffs, width: 8, unsigned }),
        beatsOf(samples),
      );
      return outputs.map(({ lanes }) => Number(lanes[0]));
    };
    expect(await filtered([23, -87, 113, -5], [182, 0, 255, 16, 1, 0, 0, 0], true)).toEqual([
      4186, -15_834, 26_431, -22_727, 27_446, 446, 33, -5,
    ]);
    expect(await filtered([-3, 0, -6], [-128, 127, 0, 0], false)).toEqual([384, -381, 768, -762]);
  },
);

it.each([
  [
    'cmul table',
    { constant: 3, width: 40, chunkBits: 17 },
    '--chunk-bits is 17, but it must be a whole number, 1 to 16.',
  ],
  [
    'fir table',
    { coeffs: [3, 5, 7, 9, 11, 13, 15, 17, 19], chunkBits: 16 },
    'There would be 9 tables of 2^16 words',
  ],
  [
    'mul squares',
    { width: 64 },
    'A table would have 2^64 words, for plain squares of 64 x 64 bits, but the most is 2^16.',
  ],
  ['mul squares', { width: 8, bWidth: 20 }, 'Keep both operands to 16 bits'],
  ['mul squares', { width: 16, form: 'quarter' }, 'Keep both operands to 15 bits'],
  [
    'fir table',
    { coeffs: times(257, (tap) => tap + 1), width: 64, chunkBits: 1 },
    '257 different taps times 64 chunks of the input make 16448 look-ups',
  ],
  [
    'fir oms',
    { coeffs: times(512, (tap) => 2n ** 62n + BigInt(tap)), width: 4 },
    'but the most is 32768. Use fewer or narrower taps, or --arch table.',
  ],
  ['mul counter', { rows: 16, columns: 8 }, 'Lower --rows or --columns.'],
  [
    'mul oddmux',
    { width: 10, aChunks: [3, 3, 3] },
    '--a-chunks is 3,3,3, which makes 9 bits, but the operand has 10.',
  ],
  ['mul oddmux', { width: 8, bChunks: [8] }, 'a chunk has 1 to 6 bits'],
])('%s refuses %o', (pair, parameters, message) => {
  expect(() => design(pair, parameters)).toThrow(message);
});
