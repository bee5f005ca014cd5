import { designCore } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { balanceWires, dotDa } from '../src/index.js';
import dct from './dct-vector.json';
import { design, run, samples, tablesOf } from './helpers.js';

describe('taps 3, -5, 7, 2 on the window 5, -3, -8, 6', () => {
  /** Some signals on the four steps of the last sample. */
  async function steps(parameters, watched) {
    const core = design({ preset: 'da-basic', ...parameters });
    const { outputs, clocks } = await trace(core, samples([6, -8, -3, 5]), [...watched, 'last']);
    expect(outputs.at(-1).lanes).toEqual([-14n]);
    const end = clocks.findLastIndex(({ last }) => last === 1n) + 1;
    return watched.map((name) => clocks.slice(end - 4, end).map((clock) => Number(clock[name])));
  }

  it("reads the two's-complement table at 3, 8, 11, 6", async () => {
    expect(tablesOf(design({ preset: 'da-basic' }))).toEqual([
      [0, 3, -5, -2, 7, 10, 2, 5, 2, 5, -3, 0, 9, 12, 4, 7],
    ]);
    const [words, ...registers] = await steps({ target: 'ice40' }, [
      'word0',
      'x0',
      'x1',
      'x2',
      'x3',
    ]);
    const addresses = words.map((_, step) =>
      registers.reduce((address, x, tap) => address + ((x[step] & 1) << tap), 0),
    );
    expect(addresses).toEqual([3, 8, 11, 6]);
    expect(words).toEqual([-2, 2, 0, 2]);
  });

  it('accumulates -2, -4, -6, -14 from the top bit down', async () => {
    expect(await steps({ order: 'msb' }, ['acc_sum'])).toEqual([[-2, -4, -6, -14]]);
  });

  it('runs from the offset -7 to twice the result in offset binary', async () => {
    expect(tablesOf(design({ preset: 'da-basic', coding: 'obc' }))).toEqual([
      [-3, 3, -13, -7, 11, 17, 1, 7],
    ]);
    const [acc, sums, words, pivots] = await steps({ coding: 'obc', target: 'ice40' }, [
      'acc',
      'acc_sum',
      'word0',
      'x3',
    ]);
    expect(acc[0]).toBe(-7);
    expect(words.map((word, step) => (pivots[step] & 1 ? word : -word))).toEqual([-11, -3, -7, -3]);
    const droppedBefore = (step) =>
      sums.slice(0, step).reduce((low, sum, index) => low + ((sum & 1) << index), 0);
    expect(sums.map((sum, step) => sum * 2 ** step + droppedBefore(step))).toEqual([
      -18, -24, -52, -28,
    ]);
  });
});

describe("Jaffery and Khan's filter", () => {
  const cycle = [0, 60, 37, -37, -60];
  const input = [...cycle, ...cycle, ...cycle].slice(0, 12);

  it('has the recovered table and offset', () => {
    const core = design({ preset: 'obc-par-rom' });
    expect(tablesOf(core)).toEqual([
      [4514919, 4714077, 2397053, 2596211, 5877363, 6076521, 3759497, 3958655],
    ]);
    // The adder that takes the offset has a borrow bit below it.
    expect(core.circuit.nodes.map(({ operation }) => operation.value)).toContain(-3958655n << 1n);
    expect(core.streams.input.lanes[0].range).toEqual({ min: -64n, max: 63n });
  });

  it.each(['obc-par-rom-base', 'obc-par-rom', 'obc-par-addsub-base', 'obc-par-addsub'])(
    'gives the five results as %s',
    async (preset) => {
      expect((await run(design({ preset }), input)).slice(7)).toEqual([
        -509150662, -314609839, 314609839, 509150662, 0,
      ]);
    },
  );

  it('pre-adds 37, 120, 37, -97 for the first', async () => {
    const operands = ['x0_plus_x7', 'x1_plus_x6', 'x2_plus_x5', 'x3_plus_x4'];
    const { clocks } = await trace(
      design({ preset: 'obc-par-rom' }),
      samples(input.slice(0, 8)),
      operands,
    );
    expect(Object.values(clocks.at(-1))).toEqual([37n, 120n, 37n, -97n]);
  });
});

describe("Mahalingam and Govindaraju's 17 taps", () => {
  const half = [-5, -20, -28, -20, 5, 43, 84, 115];
  const filter = { coeffs: [...half, 127, ...half.toReversed()], width: 8 };

  it('has the step response and the range', async () => {
    const core = design({ preset: 'da-part-obc', ...filter });
    expect(await run(core, Array(17).fill(1))).toEqual([
      -5, -25, -53, -73, -68, -25, 59, 174, 301, 416, 500, 543, 548, 528, 500, 480, 475,
    ]);
    expect(core.streams.output.lanes[0]).toMatchObject({
      width: 18,
      range: { min: -98030n, max: 97555n },
    });
  });

  it('makes leaves of 8 and of 9 unsigned bits as modified DA, with latency 6', () => {
    const { circuit, claims } = design({ preset: 'mda', ...filter, groups: 'uniform' });
    const leaves = new Map(
      circuit.memories.map(({ name, width, signed, depth }) => [name, { width, signed, depth }]),
    );
    expect(Object.fromEntries(leaves)).toEqual({
      table0: { depth: 64, width: 8, signed: true },
      table1: { depth: 8, width: 9, signed: false },
    });
    expect(claims.latency).toBe(6);
  });
});

it('serves taps 1, 2, 4, 4, 2, 1 from one table of 0 to 7', async () => {
  const filter = { preset: 'da-mirror', coeffs: [1, 2, 4, 4, 2, 1], groupSize: 3 };
  expect(tablesOf(design(filter))).toEqual([[0, 1, 2, 3, 4, 5, 6, 7]]);
  expect(tablesOf(design({ ...filter, symmetry: 'none' }))[1]).toEqual([0, 4, 2, 6, 1, 5, 3, 7]);
  expect((await run(design(filter), [7, 5, 4, 3, 2, 1])).at(-1)).toBe(50);
});

it('balances wires at two planes and 16 clocks for 32-bit inputs', () => {
  const { planes, clocksPerSample } = balanceWires({
    inputBits: 32,
    taps: 4,
    wordBits: 4,
    clocksPerWire: 2,
  });
  const { claims } = design({ preset: 'da-basic', width: 32, clocksPerSample });
  expect([planes, claims.counts.tables, claims.clocksPerSample]).toEqual([2, 2, 16]);
});

it("computes SciPy's DCT, with eight pre-adders for all rows", async () => {
  const core = designCore(dotDa, { preset: 'dct8' });
  const { outputs } = await trace(core, [{ lanes: dct.input.map(BigInt) }]);
  const step = 2 ** -core.streams.output.lanes[0].fraction;
  const bound = (8 * 128 * step) / 2;
  outputs[0].lanes.forEach((value, row) =>
    expect(Math.abs(Number(value) * step - dct.output[row])).toBeLessThan(bound),
  );
  expect(core.facts).toContainEqual({ label: 'Symmetry', value: '8 pre-adders' });
  expect(core.claims.clocksPerSample).toBeLessThanOrEqual(8);
});
