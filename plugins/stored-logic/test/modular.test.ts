import { operandsOf, testVectors, times } from '@tapwright/core';
import { everyInput, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beatsOf, countsOf, design, nodesIn, tablesOf } from './helpers.js';

async function expectResults(core, resultOf, inputs = everyInput(core)) {
  const { outputs } = await trace(core, inputs);
  expect(outputs).toHaveLength(inputs.length);
  expect(
    inputs.find(({ lanes }, index) => outputs[index].lanes.join() !== resultOf(...lanes).join()),
  ).toBeUndefined();
}

const modulusOf = ({ width, modulus = 2 ** width }) => BigInt(modulus);
const everyWidth = (least) => times(9 - least, (index) => ({ width: least + index }));

describe('results', () => {
  it.each([
    ...everyWidth(1),
    { width: 5, cuts: [0] },
    { modulus: 12 },
    { modulus: 251 },
    { modulus: 255 },
  ])('loopfree adds and multiplies every input with %o', async (parameters) => {
    const modulus = modulusOf(parameters);
    await expectResults(design('modadd loopfree', parameters), (a, b) => [(a + b) % modulus]);
    await expectResults(design('modmul loopfree', parameters), (a, b) => [(a * b) % modulus]);
  });

  it.each([
    { width: 1 },
    { width: 4, carry: 'table' },
    { width: 7, digitBits: 3 },
    { modulus: 45 },
  ])('the adder has the right carries with %o', async (parameters) => {
    const modulus = modulusOf(parameters);
    const core = design('modadd loopfree', { ...parameters, carryIn: true, carryOut: true });
    await expectResults(core, (a, b, carry) => [
      (a + b + carry) % modulus,
      (a + b + carry) / modulus,
    ]);
  });

  it.each([
    ...everyWidth(3),
    ...everyWidth(4)
      .slice(0, 3)
      .flatMap((each) => [
        { ...each, root: 'half' },
        { ...each, generator: 'three' },
        { ...each, generator: 'three', root: 'half' },
      ]),
    { width: 6, exponentAdder: 'loopfree' },
    { width: 8, form: 'array' },
  ])('oddlog multiplies every input with %o', async (parameters) => {
    await expectResults(design('modmul oddlog', parameters), (a, b) => [
      (a * b) % modulusOf(parameters),
    ]);
  });

  it.each([
    ...everyWidth(1).map((each) => ({ ...each, unsigned: true })),
    { width: 8 },
    { width: 6, factors: false },
    { width: 5, bWidth: 3, bSign: 'unsigned' },
  ])('dualmod multiplies every input with %o', async (parameters) => {
    await expectResults(design('mul dualmod', parameters), (a, b) => [a * b]);
  });

  it('wider cores are exact on random and extreme inputs', async () => {
    const adder = design('modadd loopfree', { width: 64, digitBits: 3, carryOut: true });
    await expectResults(
      adder,
      (a, b) => [BigInt.asUintN(64, a + b), (a + b) >> 64n],
      testVectors(adder).input,
    );
    for (const [arch, parameters] of [
      ['oddlog', { width: 14 }],
      ['oddlog', { width: 40, form: 'array' }],
      ['loopfree', { modulus: 720_720 }],
    ]) {
      const core = design(`modmul ${arch}`, parameters);
      await expectResults(
        core,
        (a, b) => [(a * b) % modulusOf(parameters)],
        testVectors(core).input,
      );
    }
  });
});

describe('loop-free tables', () => {
  const bitsOf = (pair, parameters) => countsOf(design(pair, parameters)).tableBits;

  it('the adder modulo 8 stores 84 bits against 192', () => {
    expect(
      [undefined, [0], [1], [2]].map((cuts) => bitsOf('modadd loopfree', { width: 3, cuts })),
    ).toEqual([84, 192, 132, 96]);
    expect(bitsOf('modadd loopfree', { width: 3, carryOut: true, carry: 'table' })).toBe(84 + 64);
    expect(bitsOf('modadd loopfree', { width: 3, carryIn: true })).toBe(84 + 4 * 7);
  });

  it.each([
    [4, 340, 1024],
    [6, 5460, 24_576],
    [8, 87_380, 524_288],
  ])('%i bits take %i against %i, one table deep', (width, loopFree, direct) => {
    for (const pair of ['modadd loopfree', 'modmul loopfree']) {
      const core = design(pair, { width });
      expect([
        countsOf(core).tableBits,
        bitsOf(pair, { width, cuts: [0] }),
        countsOf(core).adders,
      ]).toEqual([loopFree, direct, 0]);
      expect(tablesOf(core).map(({ depth }) => depth)).toEqual(
        times(width, (bit) => 4 ** (bit + 1)),
      );

      const addressing = new Set(
        core.circuit.nodes.flatMap(({ operation }) =>
          operation.op === 'read' ? operation.address : [],
        ),
      );
      for (const { operation } of addressing) {
        expect(['concat', 'slice', 'register']).toContain(operation.op);
        if (operation.op !== 'register')
          operandsOf(operation).forEach((operand) => addressing.add(operand));
      }
    }
  });
});

describe('dualmod', () => {
  const core = design('mul dualmod', { width: 3, unsigned: true });

  it('stores 276 bits at 3 bits, and has one end-around adder', () => {
    expect(countsOf(core)).toMatchObject({ tableBits: 84 + 192, adders: 1, multipliers: 0 });
  });

  it('maps the second zero to zero', async () => {
    const { clocks, outputs } = await trace(
      core,
      beatsOf([
        [7, 5],
        [1, 1],
      ]),
      ['valid_d2', 'low_d1', 'product_mod7', 'end_around'],
    );
    expect(clocks.filter(({ valid_d2 }) => valid_d2)).toMatchObject([
      { low_d1: 3n, product_mod7: 0n, end_around: 4n },
      { low_d1: 1n, product_mod7: 1n, end_around: 7n },
    ]);
    expect(outputs.map(({ lanes }) => lanes[0])).toEqual([35n, 1n]);
  });

  it('splits the modulus 255 into 3, 5 and 17', () => {
    const names = nodesIn(design('mul dualmod', { width: 8 }), /^product_mod\d+$/).map(
      ({ name }) => name,
    );
    expect(names.sort()).toEqual(['product_mod17', 'product_mod3', 'product_mod5']);
  });
});

describe('oddlog', () => {
  /** Each adder is as long as its narrowest operand. */
  const fullAdders = ({ circuit }) =>
    circuit.nodes
      .filter(({ operation }) => operation.op === 'sum')
      .reduce(
        (all, { operation }) =>
          all + Math.min(...operation.terms.map(({ signal }) => signal.width)),
        0,
      );

  it.each([
    [4, 9, 6],
    [6, 15, 15],
    [8, 21, 28],
  ])('%i bits take %i full adders, where the array takes %i', (width, ours, array) => {
    const core = design('modmul oddlog', { width });
    // The thesis counts the XOR of the two signs as one.
    expect([
      fullAdders(core) + 1,
      fullAdders(design('modmul oddlog', { width, form: 'array' })),
    ]).toEqual([ours, array]);
    expect(countsOf(core)).toMatchObject({
      tables: 3,
      tableBits: 3 * 2 ** (width - 1) * (width - 1),
    });
  });

  it('needs no table at 4 bits', () => {
    expect(countsOf(design('modmul oddlog', { width: 4, root: 'half' })).tables).toBe(0);
  });

  it.each([
    ['three', [1, 3, 9, 27, 17, 19, 25, 11]],
    ['five', [1, 5, 25, 29, 17, 21, 9, 13]],
  ])('stores the powers of %s modulo 32', (generator, powers) => {
    const { words } = tablesOf(design('modmul oddlog', { width: 5, generator })).find(
      ({ name }) => name === 'power',
    ).storage;
    expect(words.filter((_, code) => code % 2 === 0).map((upper) => 2 * Number(upper) + 1)).toEqual(
      powers,
    );
  });

  it('codes 9 and 11 as the worked example does', async () => {
    const core = design('modmul oddlog', { width: 4, generator: 'three', root: 'half' });
    const { clocks } = await trace(core, beatsOf([[9, 11]]), [
      'valid_d2',
      'a_code',
      'b_code',
      'product_code',
    ]);
    const index = clocks.findIndex(({ valid_d2 }) => valid_d2);
    expect([clocks[index].a_code, clocks[index].b_code, clocks[index + 1].product_code]).toEqual([
      2n << 1n,
      3n << 1n,
      1n << 1n,
    ]);
  });
});

it.each([
  [
    'modadd loopfree',
    { width: 64 },
    'A table would have 2^128 words, for operands of 64 bits, but the most is 2^16. Keep them to 8 bits, or chain',
  ],
  [
    'modadd loopfree',
    { modulus: 502, carryIn: true },
    'for the factor 251 of the modulus 502, but the most is 2^16. With --carry-in, use a --modulus whose prime powers are at most 128.',
  ],
  ['modmul loopfree', { modulus: 45, cuts: [1] }, 'but --cuts is for powers of two'],
  ['modmul loopfree', { width: 32 }, 'use --arch oddlog --form array'],
  [
    'mul dualmod',
    { width: 8, bWidth: 9 },
    'for 8 x 9 bits, but the most is 2^16. Keep both operands',
  ],
  ['modmul loopfree', { width: 9 }, 'A table would have 2^18 words'],
  ['modmul loopfree', { modulus: 257 }, 'prime powers are at most 256'],
  ['modmul loopfree', { modulus: 2 ** 52 + 1 }, 'the most is 2^24'],
  ['modmul loopfree', { width: 4, cuts: [4] }, 'Use 0 to 3.'],
  ['modmul loopfree', {}, 'The modulus is missing.'],
  ['modmul oddlog', { width: 18 }, 'A table would have 2^17 words'],
  ['modmul oddlog', { width: 2 }, 'a power of two from 8 up'],
  ['modmul oddlog', { width: 3, generator: 'three', root: 'half' }, 'are the same number'],
  ['mul dualmod', { width: 64 }, 'A table would have 2^128 words'],
])('%s refuses %o', (pair, parameters, message) => {
  expect(() => design(pair, parameters)).toThrow(message);
});
