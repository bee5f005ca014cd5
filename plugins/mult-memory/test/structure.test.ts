import { times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beatsOf, countsOf, design, namesIn, shapesOf, tablesOf } from './helpers.js';

/** Eight bits wide, and so large that no product is narrower than the papers count it. */
const A = 173;
const W = 8;

/** The values of some signals for each input, on the clock after it is registered. */
async function watch(pair, parameters, inputs, names) {
  const core = design(pair, { ...parameters, pipeline: 'none' });
  const { clocks, outputs } = await trace(core, beatsOf(inputs), ['valid_d1', ...names]);
  const live = clocks.filter(({ valid_d1 }) => valid_d1 === 1n);
  return [
    ...names.map((name) => live.map((clock) => Number(clock[name]))),
    outputs.map(({ lanes }) => Number(lanes[0])),
  ];
}

const shifterStages = (core) => namesIn(core, /_by\d+$/);

describe('constant multipliers', () => {
  it('table is one direct table, or two ports of a small one', () => {
    const direct = design('cmul table', { constant: A, width: 5 });
    expect([shapesOf(direct), countsOf(direct).adders, shifterStages(direct)]).toEqual([
      [`32 x ${W + 5}`],
      0,
      [],
    ]);
    const split = design('cmul table', { constant: A, width: 8, chunkBits: 4 });
    expect(shapesOf(split)).toEqual([`16 x ${W + 4}`]);
    expect(countsOf(split)).toMatchObject({ tableReads: 2, adders: 1 });
  });

  it('oms stores the odd multiples, and shifts in two stages', () => {
    const inverted = design('cmul oms', { constant: A, width: 4 });
    expect([shapesOf(inverted), countsOf(inverted).adders]).toEqual([[`8 x ${W + 4}`], 0]);
    expect(shifterStages(inverted)).toHaveLength(2);
    const odd = times(8, (index) => BigInt((2 * index + 1) * A));
    expect(tablesOf(inverted)[0].storage.words).toEqual(odd.map((word) => 4095n - word));
    const withZero = design('cmul oms', { constant: A, width: 4, zero: 'word' });
    expect(tablesOf(withZero)[0].storage.words).toEqual([...odd, 0n]);
    expect(countsOf(design('cmul oms', { constant: A, width: 8 }))).toMatchObject({
      tableWords: 8,
      tableReads: 2,
      adders: 1,
    });
  });

  it('oms encodes each input as the corrected table has it', async () => {
    const inputs = times(15, (index) => index + 1);
    const [address, places] = await watch('cmul oms', { constant: A, width: 4 }, inputs, [
      'chunk0_address',
      'chunk0_places',
    ]);
    expect(address).toEqual([0, 0, 1, 0, 2, 1, 3, 0, 4, 2, 5, 1, 6, 3, 7]);
    expect(places).toEqual([0, 1, 0, 2, 0, 1, 0, 3, 0, 1, 0, 2, 0, 1, 0]);
  });

  it('apc has 16 words, 16A among them, and one adder but no shifter', () => {
    const core = design('cmul apc', { constant: A, width: 5 });
    expect([shapesOf(core), countsOf(core).adders, shifterStages(core)]).toEqual([
      [`16 x ${W + 4}`],
      1,
      [],
    ]);
    expect(tablesOf(core)[0].storage.words.slice(0, 3)).toEqual(
      [16n, 1n, 2n].map((each) => each * BigInt(A)),
    );
  });

  it('apc-oms has 9 words for 5 bits, and no adder if they are signed', () => {
    const multiples = [1, 3, 5, 7, 9, 11, 13, 15, 2];
    const plain = design('cmul apc-oms', { constant: A, width: 5, negation: 'adder' });
    expect([shapesOf(plain), countsOf(plain).adders]).toEqual([[`9 x ${W + 4}`], 1]);
    expect(tablesOf(plain)[0].storage.words).toEqual(multiples.map((each) => BigInt(each * A)));

    const carryFree = design('cmul apc-oms', { constant: 4 * A, width: 5 });
    expect([shapesOf(carryFree), countsOf(carryFree).adders]).toEqual([[`9 x ${W + 5}`], 1]);
    expect(tablesOf(carryFree)[0].storage.words).toEqual(
      multiples.map((each) => BigInt(-each * A)),
    );
    expect(shifterStages(carryFree)).toHaveLength(2);

    const signed = design('cmul apc-oms', { constant: A, width: 5, unsigned: false });
    expect(signed.circuit.nodes.filter(({ operation }) => operation.op === 'sum')).toEqual([]);
  });

  it('apc-oms goes through the worked example', async () => {
    const names = ['chunk0_address', 'chunk0_places', 'chunk0_is_middle', 'chunk0_distance'];
    expect(
      await watch(
        'cmul apc-oms',
        { constant: A, width: 5 },
        [0, 1, 6, 12, 16, 20, 24, 26, 31],
        names,
      ),
    ).toEqual([
      [8, 7, 2, 0, 8, 0, 0, 2, 7],
      [3, 0, 1, 2, 3, 2, 3, 1, 0],
      [0, 0, 0, 0, 1, 0, 0, 0, 0],
      [-2768, -2595, -1730, -692, 0, 692, 1384, 1730, 2595],
      [0, 173, 1038, 2076, 2768, 3460, 4152, 4498, 5363],
    ]);
  });

  it.each([
    [8, 17, 1, 8, 128n],
    [16, 29, 3, 2, 33_824n],
    [32, 58, 6, 4, 2_216_757_312n],
  ])(
    'apc-oms on %i bits has %i words and %i adders',
    (width, tableWords, adders, lowWords, middles) => {
      const core = design('cmul apc-oms', { constant: A, width });
      expect(countsOf(core)).toMatchObject({ tableWords, adders, tables: adders + 1 });
      const { depth, storage } = tablesOf(core).find(({ name }) => name === 'low_products');
      expect([depth, storage.words[0]]).toEqual([lowWords, middles * BigInt(A)]);
    },
  );

  it('apc-oms decomposes a wide input as the worked example does', async () => {
    const names = ['base', ...times(3, (chunk) => `chunk${chunk}_distance`)];
    const values = await watch('cmul apc-oms', { constant: A, width: 16 }, [0xb6d5], names);
    expect(values.flat()).toEqual([5_851_725, -1038, 1903, 1038, 8_097_265]);
  });
});

describe('filters', () => {
  const coeffs = [151, -187, 213, -245, 139];
  const N = coeffs.length;
  const [table, oms] = ['table', 'oms'].map((arch) =>
    design(`fir ${arch}`, { coeffs, width: 8, chunkBits: 4, inputRegister: false }),
  );

  it('table has a dual-port table for each tap', () => {
    expect(shapesOf(table)).toEqual(coeffs.map(() => `16 x ${W + 4}`));
    expect(countsOf(table)).toMatchObject({ tableReads: 2 * N, adders: 2 * N - 1 });
  });

  it('oms has one dual-port memory of half the bits, two encoders, and shifters for each tap', () => {
    expect(shapesOf(oms)).toEqual([`8 x ${N * (W + 4)}`]);
    expect(countsOf(oms)).toMatchObject({
      tableReads: 2,
      adders: 2 * N - 1,
      tableBits: countsOf(table).tableBits / 2,
    });
    expect(namesIn(oms, /_address$/)).toHaveLength(2);
    expect(namesIn(oms, /_by2$/)).toHaveLength(2 * N);
  });

  it('both have three register stages', () => {
    expect([table, oms].map(({ claims }) => claims.latency)).toEqual([3, 3]);
  });

  it('taps of one magnitude share their table', () => {
    expect(countsOf(design('fir table', { coeffs: [5, -9, 0, 9, 5], width: 4 })).tables).toBe(2);
  });
});

describe('multipliers of two inputs', () => {
  const widestSelects = ({ circuit }, ways) =>
    circuit.nodes.filter(
      ({ operation }) => operation.op === 'select' && operation.choices.length === ways,
    );

  it.each([
    [2, 2, 1],
    [2, 5, 1],
    [3, 4, 3],
    [4, 4, 7],
    [5, 5, 15],
  ])('an oddmux block of %i x %i bits is %i tables and a multiplexer', (bWidth, width, tables) => {
    const core = design('mul oddmux', { width, bWidth, chunkBits: 5 });
    expect(countsOf(core)).toMatchObject({ tables, tableWords: tables * 2 ** width, adders: 0 });
    expect(Math.max(...tablesOf(core).map((each) => each.width))).toBe(width + bWidth);
    expect(widestSelects(core, 2 ** bWidth)).toHaveLength(1);
  });

  it('oddmux at 16 x 16 has 16 blocks in 8 rows, and 6 carry-save adders on 4 levels', () => {
    const core = design('mul oddmux', { preset: 'oddmux-16x16' });
    expect(countsOf(core)).toMatchObject({ tables: 112, tableWords: 112 * 16, adders: 0 });
    expect(widestSelects(core, 16)).toHaveLength(16);
    expect(namesIn(core, /^b\d_row\d$/)).toHaveLength(8);
    const carrySave = namesIn(core, /^product_level\d_\d_sum$/);
    expect([carrySave.length, new Set(carrySave.map((name) => name.split('_')[1])).size]).toEqual([
      6, 4,
    ]);
    expect(namesIn(core, /^product_generate\d+$/)).toHaveLength(5);
  });

  it('oddmux at 12 x 4 has 21 tables and one adder', () => {
    expect(countsOf(design('mul oddmux', { preset: 'oddmux-12x4' }))).toMatchObject({
      tables: 21,
      adders: 1,
    });
  });

  it.each([
    [[3, 3, 4], [105, 105, 225], 3],
    [[4, 4, 2], [225, 225, 45], 2],
  ])(
    'oddmux packs the chunks %j, with products %j, into %i rows',
    async (aChunks, products, rows) => {
      const parameters = { width: 10, bWidth: 4, aChunks, bChunks: [4] };
      expect(countsOf(design('mul oddmux', parameters)).adders).toBe(rows - 1);
      const values = await watch(
        'mul oddmux',
        parameters,
        [[1023, 15]],
        ['a0_b0', 'a1_b0', 'a2_b0'],
      );
      expect(values.flat()).toEqual([...products, 15_345]);
    },
  );

  // At 4 bits the paper has 104, but the second bit of a square is always 0, and is not stored.
  it.each([
    [4, 128, 2, 100],
    [8, 4096, 5, 2976],
    [12, 98_304, 7, 70_528],
    [16, 2_097_152, 9, 1_511_936],
  ])(
    'squares on %i bits stores %i bits, and split at %i stores %i',
    (width, plainBits, lowBits, splitBits) => {
      expect(countsOf(design('mul squares', { width }))).toMatchObject({
        tables: 1,
        tableBits: plainBits,
        tableReads: 2,
        adders: 4,
      });
      expect(countsOf(design('mul squares', { width, form: 'split', lowBits }))).toMatchObject({
        tables: 2,
        tableBits: splitBits,
        adders: 4,
      });
    },
  );

  it('counter at 12 x 4 has five tables, whose words pack into two rows', async () => {
    const parameters = { width: 12, bWidth: 4, rows: 4, columns: 3 };
    const core = design('mul counter', parameters);
    expect(shapesOf(core)).toEqual(times(5, () => '4096 x 5'));
    expect(Math.max(...tablesOf(core)[0].storage.words.map(Number))).toBe(28);
    expect(
      [true, false].map((pack) => countsOf(design('mul counter', { ...parameters, pack })).adders),
    ).toEqual([1, 4]);

    const counts = await watch(
      'mul counter',
      parameters,
      [
        [4095, 15],
        [2925, 11],
      ],
      times(5, (group) => `band0_count${group}`),
    );
    expect(counts.map(([first]) => first)).toEqual([17, 28, 28, 28, 11, 61_425]);
    expect(counts.map(([, second]) => second)).toEqual([7, 13, 13, 13, 6, 32_175]);
  });
});
