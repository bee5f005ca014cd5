import { times } from '@tapwright/core';
import { describe, expect, it } from 'vitest';
import { pyramidSchedule } from '../src/index.js';
import { clocksOf, countsOf, design, wordsIn } from './helpers.js';

const PAPER = { width: 8, alignment: 'paper' };

/** The operations as they enter the unit, in clocks from the first. */
async function operationsOf(core, samples = 128) {
  const running = (await clocksOf(core, samples, ['runs', 'level'])).filter(({ runs }) => runs);
  return running.map(({ clock, level }) => ({ level: level + 1, time: clock - running[0].clock }));
}

const timesOf = (operations, wanted) =>
  operations.filter(({ level }) => level === wanted).map(({ time }) => time);

describe('lattice', () => {
  it('has 6 multipliers, 4 adders and 7 registers for three levels of two sections', () => {
    const core = design('lattice', { preset: 'lattice-folded' });
    expect(countsOf(core)).toMatchObject({
      multipliers: 6,
      adders: 4,
      registers: 7,
      memoryWords: 0,
    });
    expect([wordsIn(core, /Delay unit/), wordsIn(core, /converter/)]).toEqual([3, 4]);
  });

  it.each([
    ['dcu', 5, 2 * 5 + 2 + 5],
    ['shift', 3, 2 * 8 + 6 + 1],
    ['shift', 5, 2 * 32 + 24 + 1],
    ['lifetime', 3, 2 * 3 + 3 + 1],
    ['lifetime', 4, 2 * 4 + 4 + 1],
  ])('with %s, three sections and %d levels take %d registers', (storage, levels, registers) => {
    const core = design('lattice', { ...PAPER, wavelet: 'db3', levels, storage, stages: 0 });
    expect(countsOf(core)).toMatchObject({ multipliers: 8, adders: 6, registers });
  });

  it('runs the levels in the order 1 2 1 3 1 2 1, and then rests', async () => {
    const operations = await operationsOf(design('lattice', { preset: 'lattice-folded' }));
    const levelAt = (clock) => operations.find(({ time }) => time === clock)?.level ?? '-';
    expect(times(16, levelAt).join('')).toBe('1213121-1213121-');
  });

  it.each([
    [0, [1, 3, 7], 7],
    [1, [3, 9, 13], 16],
    [2, [7, 13, 25], 31],
    [3, [9, 19, 31], 40],
    [4, [13, 27, 39], 51],
    [5, [15, 33, 53], 68],
  ])(
    'with %d stages in each of three sections, levels 2 to 4 start at %o',
    async (stages, starts, latency) => {
      const core = design('lattice', { preset: 'lattice-pipelined', stages });
      const operations = await operationsOf(core);
      [0, ...starts].forEach((start, above) =>
        expect(timesOf(operations, above + 1).slice(0, 4)).toEqual(
          times(4, (index) => start + index * 2 ** (above + 1)),
        ),
      );

      // Results are in the register behind the lattice when their operation has ended. The paper counts that clock only with a pipeline.
      const clocks = await clocksOf(core, 128, ['runs', 'order_low_valid', 'order_low_level']);
      const ended = clocks.findIndex(
        ({ order_low_valid, order_low_level }) => order_low_valid && order_low_level === 3,
      );
      expect(ended - clocks.findIndex(({ runs }) => runs) - Number(stages === 0)).toBe(latency);
    },
  );

  it('runs the inverse of three levels at 8l, 4l + 2 and 2l + 3', async () => {
    const core = design('lattice', { preset: 'lattice-inverse' });
    const operations = await operationsOf(core);
    const schedule = pyramidSchedule({ levels: 3, isInverse: true }, 100);
    expect([3, 2, 1].map((level) => timesOf(schedule, level)[0])).toEqual([0, 2, 3]);
    // Each level first waits out the alignment delay of its details.
    [9, 3, 0].forEach((delay, above) =>
      expect(timesOf(operations, above + 1).slice(0, 8)).toEqual(
        timesOf(schedule, above + 1).slice(delay, delay + 8),
      ),
    );
    expect([wordsIn(core, /Delay unit/), wordsIn(core, /converter/)]).toEqual([3, 3]);
  });

  it('keeps the coefficients of db10 within 1, and its words within 4 bits of those of db2', () => {
    const [short, long] = ['db2', 'db10'].map((wavelet) =>
      design('lattice', { wavelet, levels: 3, width: 12 }),
    );
    const factors = long.listings[0].rows
      .flat()
      .flatMap((cell) => [...cell.matchAll(/(-?\d+) \/ 2\^(\d+)/g)]);
    expect(factors).toHaveLength(22);
    expect(factors.filter(([, value, fraction]) => Math.abs(value) > 2 ** fraction)).toEqual([]);
    const widest = ({ circuit }) =>
      Math.max(...circuit.nodes.filter(({ name }) => /_out$/.test(name)).map(({ width }) => width));
    expect(widest(long)).toBeLessThanOrEqual(widest(short) + 4);
  });
});

describe('rpa', () => {
  it.each([
    ['twin', 12, 1],
    ['parallel', 12, 1],
    ['systolic', 6, 2],
    ['single-filter', 6, 2],
  ])('%s has %d multipliers for 6 taps at any depth', (form, multipliers, clocksPerSample) => {
    for (const levels of [1, 6]) {
      const core = design('rpa', { wavelet: 'db3', levels, form });
      expect([countsOf(core).multipliers, core.claims.clocksPerSample]).toEqual([
        multipliers,
        clocksPerSample,
      ]);
    }
  });

  it.each([
    ['parallel', 1],
    ['single-filter', 2],
  ])(
    '%s without a pipeline runs level j on clocks 2^j i + 2^(j-1) - 1, times %d',
    async (form, clocks) => {
      const operations = await operationsOf(
        design('rpa', { ...PAPER, wavelet: 'db2', levels: 4, form, pipeline: 'none' }),
      );
      for (const level of [1, 2, 3, 4])
        expect(timesOf(operations, level).slice(0, 5)).toEqual(
          times(5, (index) => clocks * (2 ** level * index + 2 ** (level - 1) - 1)),
        );
    },
  );

  it('has no adder tree in its systolic forms', () => {
    for (const form of ['twin', 'systolic']) {
      const sums = design('rpa', { wavelet: 'db3', levels: 3, form }).circuit.nodes.filter(
        ({ operation, section }) => operation.op === 'sum' && section.role === 'datapath',
      );
      expect(
        sums.filter(({ operation }) => !/_product$/.test(operation.terms[1].signal.name)),
      ).toEqual([]);
    }
  });

  it('takes the systolic form if two clocks can be spared', () => {
    expect(countsOf(design('rpa', { wavelet: 'db3', clocksPerSample: 2 })).multipliers).toBe(6);
  });
});
