import { groupBy, times } from '@tapwright/core';
import { describe, expect, it } from 'vitest';
import { compressorLayers, periodicPyramidSchedule, twoStageSchedule } from '../src/index.js';
import { clocksOf, countsOf, design, wordsIn } from './helpers.js';

const timesByLevel = (operations) =>
  [...groupBy(operations, ({ level }) => level).values()].map((own) => own.map(({ time }) => time));

/** When the details of each level reach the output register, counted so that the first is at `first`. */
async function detailsOf(core, length, first) {
  const clocks = await clocksOf(core, length, ['band_valid', 'band_tag']);
  const details = clocks.filter(({ band_valid, band_tag }) => band_valid && band_tag % 2 === 1);
  return details.map(({ clock, band_tag }) => ({
    level: band_tag >> 2,
    time: clock - details[0].clock + first,
  }));
}

describe('pe-rpa', () => {
  it('has the cycle trace of 16 samples and 4 taps', async () => {
    expect(timesByLevel(await detailsOf(design('pe-rpa', { preset: 'pe-rpa-16' }), 16, 7))).toEqual(
      [[7, 11, 15, 19, 23, 27, 31, 35], [21, 29, 37, 41], [45, 49], [53]],
    );
  });

  it.each([
    ['db2', 64, 6, [2, 2, 3, 2, 1], 169],
    ['db3', 128, 7, [3, 4, 4, 4, 2, 1], 337],
    ['db5', 512, 9, [5, 7, 8, 8, 8, 4, 2, 1], 1221],
    ['db5', 512, 4, [5, 7, 8], 1117],
  ])(
    'stalls the tail of %s on %d samples and %d levels only as it must',
    async (wavelet, length, levels, left, last) => {
      const taps = 2 * Number(wavelet.slice(2));
      const core = design('pe-rpa', { preset: 'pe-rpa-16', wavelet, length, levels });
      const traced = timesByLevel(await detailsOf(core, length, 2 * taps - 1));
      expect(traced).toEqual(timesByLevel(periodicPyramidSchedule({ length, taps, levels })));
      expect(
        traced.slice(1).map((own) => own.filter((time) => time > traced[0].at(-1)).length),
      ).toEqual(left);
      expect(traced.at(-1).at(-1)).toBe(last);
    },
  );

  it('has a multiplier and a partial sum for each tap, and three memories', () => {
    const core = design('pe-rpa', { preset: 'pe-rpa-512' });
    expect(countsOf(core)).toMatchObject({ multipliers: 10, adders: 10 });
    expect(
      core.circuit.nodes.filter(
        ({ name, operation }) => /_partial$/.test(name) && operation.op === 'register',
      ),
    ).toHaveLength(10);
    // The paper has 80, 72 and 18. The deepest levels have too few words to fill theirs.
    expect(wordsIn(core, /Local/)).toBeLessThanOrEqual(80);
    expect(wordsIn(core, /Border/)).toBe(7 * 8 + 4 + 2);
    expect(wordsIn(core, /Tail/)).toBeLessThanOrEqual(18);
    expect(
      wordsIn(
        design('pe-rpa', { wavelet: 'haar', levels: 3, length: 32, mode: 'periodization' }),
        /Border/,
      ),
    ).toBe(0);
  });

  it('fills each local bank from the element two before it, or from the result', () => {
    const { memories } = design('pe-rpa', { preset: 'pe-rpa-512' }).circuit;
    const sources = times(10, (bank) =>
      memories
        .find(({ name }) => name === `bank${bank}`)
        .storage.writes.map(({ data }) => data.name),
    );
    expect(sources).toEqual(
      times(10, (bank) => [
        bank < 2 ? 'result' : expect.stringMatching(`^pe${bank - 2}_(word|fresh)`),
      ]),
    );
  });
});

describe('pipe2', () => {
  /** The slots in which a stage pushes a detail, with the first of stage 1 as slot 1. */
  async function slotsOfStage2(core, length) {
    const clocks = await clocksOf(core, length, [
      'stepped',
      'stage2_pushes',
      'band_valid',
      'band_tag',
    ]);
    const leaving = clocks.filter(({ band_valid }) => band_valid);
    // Stage 1 runs a clock ahead, and its details pass the output register.
    const slotOf = ({ clock }) => (clock - leaving[0].clock) / 2 + 1;
    return {
      first: leaving.filter(({ band_tag }) => band_tag === 5).map(slotOf),
      second: clocks
        .filter(({ stepped, stage2_pushes }) => stepped && stage2_pushes)
        .map(slotOf)
        .filter(Number.isInteger),
      levels: leaving
        .filter(({ band_tag }) => band_tag > 5 && band_tag % 2 === 1)
        .map(({ band_tag }) => band_tag >> 2)
        .join(''),
    };
  }

  it('keeps stage 2 busy in slots 15 to 77 for 128 samples and 4 taps', async () => {
    expect(await slotsOfStage2(design('pipe2', { preset: 'pipe2-example' }), 128)).toEqual({
      first: times(64, (index) => 1 + index),
      second: times(63, (index) => 15 + index),
      levels: '222232232232232423223242322324232232423252324232232423534455667',
    });
  });

  it('does levels 2 2 2 2 3 3 4 in slots 7 to 13 for 16 samples', async () => {
    const core = design('pipe2', { preset: 'pipe2-example', length: 16, levels: 4 });
    expect(await slotsOfStage2(core, 16)).toMatchObject({
      second: times(7, (index) => 7 + index),
      levels: '2222334',
    });
  });

  it.each([
    [6, 7, 18],
    [8, 8, 29],
    [16, 8, 47],
    [10, 9, 43],
  ])('with %d taps and %d levels, stage 1 leads by %d slots', (taps, levels, lead) => {
    const length = 2 ** levels;
    const slots = twoStageSchedule({ length, taps, levels })
      .filter(({ level }) => level > 1)
      .map(({ time }) => time);
    expect(slots).toEqual(times(length / 2 - 1, (index) => lead + 2 + index));
  });

  it.each([2, 3, 7])('has 2L multipliers and 2L - 2 adders of words for %d levels', (levels) => {
    const core = design('pipe2', { wavelet: 'db3', levels, length: 128 });
    // Each unit also adds the constant that rounds.
    expect(countsOf(core)).toMatchObject({ multipliers: 12, adders: 10 + 2 });
  });

  it('halves the multipliers from stage to stage in the baseline', () => {
    const core = design('pipe2', { wavelet: 'db3', levels: 7, length: 128, mapping: 'per-level' });
    expect(
      times(7, (stage) => countsOf(core, new RegExp(`stage${stage + 1}`)).multipliers),
    ).toEqual([6, 3, 2, 1, 1, 1, 1]);
  });

  it('has no multiplier in the network, and one carry chain in each unit', () => {
    expect(countsOf(design('pipe2', { preset: 'pipe2-network' }))).toMatchObject({
      multipliers: 0,
      adders: 2,
    });
  });

  it("compresses the paper's example in three layers", () => {
    const layers = compressorLayers([2, 4, 6, 6, 6, 6, 4, 2]);
    expect(layers.map(({ heights }) => heights.join(' '))).toEqual([
      '1 2 4 4 4 4 4 3',
      '1 1 2 3 3 3 3 3 1',
      '1 1 1 2 2 2 2 2 2',
    ]);
    const cells = (kind) =>
      layers.flatMap((layer) => layer[kind]).reduce((all, each) => all + each);
    expect([cells('fullAdders'), cells('doubleAdders')]).toEqual([12, 9]);
    expect(
      compressorLayers(times(15, (column) => 3 * Math.min(column + 1, 15 - column))),
    ).toHaveLength(9);
  });
});
