import { countParts, designCore, Random, times } from '@tapwright/core';
import { requireTool, Specimen, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { cmulShiftAdd, firDsp, firShiftAdd } from '../src/index.js';

const countIn = ({ circuit }, titles) => countParts(circuit, ({ title }) => titles.test(title));
const mirrored = (half, centre = []) => [...half, ...centre, ...half.toReversed()];

describe('shift-add', () => {
  it('keeps samples in a delay line and pre-adds them in direct form', () => {
    const core = designCore(firShiftAdd, { preset: 'shift-add-direct' });
    expect(countIn(core, /Delay line/).registerBits).toBe(32 * 16);
    expect(countIn(core, /Pre-adders/).adders).toBe(16);
    expect(countParts(core.circuit)).toMatchObject({ multipliers: 0, tables: 0 });
  });

  it('decimates with the adders of one filter, each on a quarter of the bits', () => {
    const core = designCore(firShiftAdd, { preset: 'shift-add-direct', decimate: 4 });
    expect(countIn(core, /Pre-adders/)).toMatchObject({ adders: 16, registerBits: 16 * 6 });
    expect(countIn(core, /Accumulator/).adders).toBe(1);
  });

  it('keeps partial sums in transposed form', async () => {
    const core = designCore(firShiftAdd, { coeffs: [3, 5, 0, 9], form: 'transposed' });
    expect(countIn(core, /Adder chain/)).toMatchObject({ adders: 2, registers: 4 });
    const { clocks } = await trace(
      core,
      [{ lanes: [10n] }],
      ['partial0', 'partial1', 'partial2', 'partial3'],
    );
    expect(Object.values(clocks.at(-1))).toEqual([30n, 50n, 0n, 90n]);
  });

  it.each(['direct', 'transposed'])(
    'copes with only negative taps, and with 64 bits, in %s form',
    async (form) => {
      for (const parameters of [
        { coeffs: [-3, -8, -45] },
        { coeffs: [-(2n ** 63n), 0x5deece66d1234567n], width: 64 },
      ]) {
        expect(await new Specimen(firShiftAdd, { ...parameters, form }).checkCircuit()).toEqual([]);
      }
    },
  );
});

describe('cmul', () => {
  it.each([
    [0, 0],
    [-1, 0],
    [3, 1],
    [-11, 2],
    [43, 3],
    [683, 4],
    [14709, 5],
  ])('takes %i times x with %i adders', async (constant, adders) => {
    const specimen = new Specimen(cmulShiftAdd, { constant });
    expect(countParts(specimen.core.circuit).adders).toBe(adders);
    expect(await specimen.checkCircuit()).toEqual([]);
  });

  it.each([
    [{ constant: -20, width: 12, unsigned: true }, 4095n, -81900n],
    [{ constant: '-0x7fffffffffffffff' }, 1n, 1n - 2n ** 63n],
    [{ constant: '0.25', coeffFrac: 4, drop: 4 }, -8n, -2n],
  ])('with %j turns %s into %s', async (parameters, x, y) => {
    expect((await trace(designCore(cmulShiftAdd, parameters), [{ lanes: [x] }])).outputs).toEqual([
      { lanes: [y] },
    ]);
  });
});

describe('dsp', () => {
  it.each([
    [1, 16, 1],
    [2, 8, 2],
    [5, 4, 4],
    [6, 3, 6],
    [32, 1, 16],
  ])(
    'with %i clocks to spare has %i multipliers and takes %i',
    (clocksPerSample, multipliers, clocks) => {
      const { circuit, claims } = designCore(firDsp, { preset: 'dsp-systolic', clocksPerSample });
      expect([countParts(circuit).multipliers, claims.clocksPerSample]).toEqual([
        multipliers,
        clocks,
      ]);
    },
  );

  const HALF_BAND = mirrored([-3, 0, 11, 0, -25, 0, 49, 0, -93, 0, 313], [511]);

  it.each([
    [{ decimate: 4 }, 4],
    [{ decimate: 4, preadd: false }, 8],
    [{ decimate: 4, clocksPerSample: 4 }, 1],
    [{ interpolate: 4 }, 4],
    [{ interpolate: 4, preadd: false }, 8],
    [{ interpolate: 3, decimate: 2, clocksPerSample: 17 }, 1],
    [{ coeffs: HALF_BAND, decimate: 2 }, 4],
    [{ coeffs: HALF_BAND, interpolate: 2, clocksPerSample: 7 }, 1],
    [{ coeffs: [3, 5, 5, 3, 7, -1, -1, 7], coeffSets: 2 }, 2],
    [{ coeffs: [3, 5, 5, 3, 7, -1, 1, 7], coeffSets: 2 }, 4],
  ])('with %j has %i multipliers', (parameters, multipliers) => {
    const { circuit } = designCore(firDsp, { preset: 'dsp-systolic', ...parameters });
    expect(countParts(circuit).multipliers).toBe(multipliers);
  });

  it('starts a job for each output that is kept, and for no other', async () => {
    const core = designCore(firDsp, { preset: 'dsp-systolic', interpolate: 2, decimate: 5 });
    const { clocks, outputs } = await trace(
      core,
      times(40, () => ({ lanes: [1n] })),
      ['ends_job'],
    );
    expect([outputs.length, clocks.filter((clock) => clock.ends_job).length]).toEqual([16, 16]);
  });

  it('spends no multiplier on a zero tap', () => {
    expect(
      countParts(designCore(firDsp, { coeffs: mirrored([3, 0, -9, 0, 41], [65]) }).circuit)
        .multipliers,
    ).toBe(4);
  });

  it('passes each partial sum to the next cell with every sample', async () => {
    const core = designCore(firDsp, { coeffs: [3, 5, 7] });
    const { clocks } = await trace(
      core,
      [{ lanes: [1n] }, { lanes: [100n] }],
      ['cell0_sum', 'cell1_sum', 'cell2_sum'],
    );
    expect(Object.values(clocks.at(-1))).toEqual([305n, 507n, 700n]);
  });

  // Only long filters feed one delay from another.
  describe.each(['xc7', 'ecp5'])('folded for %s', (target) => {
    const random = new Random(3);
    const tap = () => (random.chance(0.25) ? 0 : random.integer(-99, 99));
    const filters = [mirrored(times(40, tap), [77]), mirrored(times(33, tap)), times(70, tap)];

    it.for([2, 5, 6, 11, 64])(
      'is exact on long filters at %i clocks',
      async (clocksPerSample, context) => {
        const specimens = filters.map(
          (coeffs) => new Specimen(firDsp, { coeffs, width: 6, target, clocksPerSample }),
        );
        for (const specimen of specimens) expect(await specimen.checkCircuit()).toEqual([]);
        requireTool('iverilog', context);
        expect(await specimens[0].checkBench()).toEqual([]);
      },
    );

    it('stores each sample about once', () => {
      const { circuit } = designCore(firDsp, {
        coeffs: times(512, (k) => k + 1),
        target,
        clocksPerSample: 32,
      });
      expect(countParts(circuit).memoryWords).toBeLessThanOrEqual(2 * 512);
    });
  });
});
