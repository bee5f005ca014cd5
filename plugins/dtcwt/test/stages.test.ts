import { countParts, Random, times } from '@tapwright/core';
import { simulated, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { countsOf, design, factOf, PIXELS } from './helpers.js';

const EXAMPLE_SAMPLES = [12, 200, 37, 90, 255, 0, 64, 131, 18, 77];
/** The window of result 2 is the first ten samples. */
const FRAME = [...EXAMPLE_SAMPLES, ...times(22, () => 0)];
const EXACT = { ...PIXELS, biort: 'farras', length: 32, coeffFrac: 8, guardBits: 8, bandFrac: 8 };
const beatsOf = (values) =>
  values.map((value, index) => ({ lanes: [BigInt(value)], last: index === values.length - 1 }));
const FORMS = [
  ['reduced', {}],
  ['reduced', { form: 'direct' }],
  ['mux-da', {}],
  ['zero-pad', {}],
  ['zero-pad', { digits: 'binary' }],
  ['systolic', {}],
  ['systolic', { element: 'mux-da' }],
];

describe('on the Farras set', () => {
  it.each(FORMS)('%s with %o gives the integers of the four filters', async (name, options) => {
    const outputsBy = async (coeffRounding) => {
      const { lowpass, highpasses } = await simulated(
        design(name, { ...EXACT, ...options, coeffRounding }),
        FRAME,
      );
      return [lowpass[5], highpasses[0][2][0], lowpass[4], highpasses[0][2][1]].map(
        (value) => value * 256,
      );
    };
    expect(await outputsBy('truncated')).toEqual([17982, -32950, 45272, -46510]);
    expect(await outputsBy('rounded')).toEqual([18497, -33010, 45353, -46390]);
  });

  it('all give the same integers through three levels', async () => {
    const random = new Random(1);
    const samples = times(44, () => random.integer(0, 255));
    const parameters = { ...PIXELS, biort: 'farras', length: 44, levels: 3 };
    const pyramids = await Promise.all(
      FORMS.map(([name, options]) =>
        simulated(design(name, { ...parameters, ...options }), samples),
      ),
    );
    expect(new Set(pyramids.map((pyramid) => JSON.stringify(pyramid))).size).toBe(1);
  });

  it('reduced has 16 multipliers and 28 adders, and the direct form 32 and 28', () => {
    expect(countsOf(design('reduced', { preset: 'reduced-farras' }))).toMatchObject({
      multipliers: 16,
      adders: 28,
    });
    expect(countsOf(design('reduced', { preset: 'reduced-farras', form: 'direct' }))).toMatchObject(
      { multipliers: 32, adders: 28 },
    );
  });

  it('zero-pad has 4 + 10 adders a filter', () => {
    expect(countsOf(design('zero-pad', { preset: 'zero-pad-farras' }))).toMatchObject({
      multipliers: 0,
      adders: 4 * 14,
    });
  });

  it('mux-da has one table of 16 words for each pair of filters, and takes two clocks a bit', () => {
    const core = design('mux-da', { preset: 'mux-da-farras' });
    for (const pair of [0, 1])
      expect(countsOf(core, new RegExp(`pair ${pair}`))).toMatchObject({
        multipliers: 0,
        tables: 1,
        tableWords: 16,
        tableReads: 1,
      });
    expect(countsOf(core, /pair 1/).adders).toBe(6);
    const table = core.circuit.memories.find(({ section }) => section.title === 'Filters, pair 1');
    expect(table.storage.words.map(Number)).toEqual([
      0, 2, 22, 24, 178, 180, 200, 202, 22, 24, 44, 46, 200, 202, 222, 224,
    ]);
    expect(factOf(core, 'Stages')).toContain('every 20 clocks');
  });

  it('systolic gives four outputs in five clocks, from sums that grow term by term', async () => {
    const core = design('systolic', { preset: 'systolic-farras' });
    expect(countsOf(core)).toMatchObject({ multipliers: 4, adders: 8 });
    const names = times(4, (element) => `pe${element}_sum`);
    const { clocks } = await trace(core, beatsOf(FRAME), ['is_kept', ...names]);
    const kept = [...clocks.keys()].filter((clock) => clocks[clock].is_kept);
    expect(kept.slice(1).map((clock, index) => clock - kept[index])).toEqual(times(15, () => 5));

    const start = clocks.findIndex(({ pe0_sum }) => pe0_sum === -4290n) - 1;
    const sumsOf = (element, lag) =>
      times(5, (term) => Number(clocks[start + lag + term][names[element]]));
    expect([sumsOf(0, 0), sumsOf(1, 1), sumsOf(2, 1), sumsOf(3, 2)]).toEqual([
      [0, -4290, -49680, -46886, -46510],
      [190, -1284, 44106, 45272, 45272],
      [0, 2486, 13878, 17508, 17982],
      [0, 226, 1634, -27736, -32950],
    ]);
    // The lower row has no constants of its own.
    const sources = core.circuit.nodes
      .filter(({ name }) => /^pe[23]_product$/.test(name))
      .map(({ operation }) => operation.next.operation.right.name);
    expect(sources).toEqual(['pe0_magnitude_d1', 'pe1_magnitude_d2']);
  });

  it.each([
    [false, 20],
    [true, 12],
  ])('an image with real: %s has %d filters, unless they are shared', (real, filters) => {
    const parameters = { ...PIXELS, biort: 'farras', size: '16x16', real };
    expect(
      countsOf(design('reduced', { ...parameters, share: false }, 'dtcwt2d')).multipliers,
    ).toBe(4 * filters);
    expect(countsOf(design('reduced', parameters, 'dtcwt2d')).multipliers).toBe(4 * 8);
  });
});

it('says that the Q-shift filters run unfolded', () => {
  const core = design('reduced', { ...PIXELS, length: 32, levels: 2 });
  expect(factOf(core, 'Folding')).toBe(
    'level 1: 24 taps in 14 products; deeper levels: unfolded, as no two taps of qshift_a are alike',
  );
  expect(countsOf(core, /^Filters.*level2/).multipliers).toBe(40);
});

describe('split-lift', () => {
  it('has 12 + 2 adders a tree with the split constants', () => {
    const { nodes } = design('split-lift', { preset: 'split-constants' }).circuit;
    const addersOf = (step) =>
      nodes
        .filter(
          ({ name, operation }) => name.startsWith(`level2_step${step}_`) && operation.op === 'sum',
        )
        .reduce((all, { operation }) => all + operation.terms.length - 1, 0);
    for (const tree of [0, 1])
      expect(times(8, (step) => addersOf(8 * tree + step))).toEqual([1, 2, 2, 3, 2, 2, 1, 1]);
  });

  it('has ten constants below 0.6 and two scalings a tree by default, and no multiplier', () => {
    const core = design('split-lift', { ...PIXELS, length: 32, levels: 2, coeffFrac: 12 });
    const sums = core.listings[1].rows
      .slice(0, -1)
      .map(([, text]) => text.match(/\d+(?= [xs])/g).map(Number));
    const constants = sums.filter(({ length }) => length > 1).flatMap((values) => values.slice(1));
    expect([constants.length, sums.filter(({ length }) => length === 1).length]).toEqual([20, 4]);
    expect(Math.max(...constants)).toBeLessThan(0.6 * 2 ** 12);
    expect(countParts(core.circuit, () => true).multipliers).toBe(0);
  });
});

it.each([
  ['dtcwt', { length: 256, levels: 3 }, { length: 4096 }],
  ['dtcwt2d', { size: '32x256', levels: 2 }, { size: '32x1024' }],
  ['dtcwt2d', { size: '32x256', levels: 2, inverse: true }, { size: '32x1024' }],
  ['dtcwt3d', { size: '8x8x16' }, { size: '8x8x64' }],
])('%s with %o stores no more for %o', (kernel, parameters, longer) => {
  const wordsOf = (more) =>
    countParts(
      design('split-lift', { ...PIXELS, coeffFrac: 6, ...parameters, ...more }, kernel).circuit,
      () => true,
    ).memoryWords;
  expect(wordsOf(longer)).toBe(wordsOf({}));
});
