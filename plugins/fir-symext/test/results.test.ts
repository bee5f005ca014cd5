import { patienceFor, Random, times } from '@tapwright/core';
import { firFrame } from '@tapwright/kernels/fir';
import { FULL_RATE, randomPacing, Simulator, StreamDriver } from '@tapwright/sim';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import vectors from './frame-vectors.json';
import { beatsOf, design, framesOf, run } from './helpers.js';

const GENERAL = ['srl-chain', 'srl-tree', 'router'];
const ALL = [...GENERAL, 'sym-dual', 'sym-x2', 'sym-router'];

async function driverFor({ circuit, streams, claims }) {
  return new StreamDriver(await Simulator.compile(circuit), streams, {
    patience: patienceFor(claims),
  });
}

describe.each(vectors)(
  "NumPy's $extension with $left on the left",
  ({ frames, output, ...parameters }) => {
    it('is what the model gives', () => {
      expect(framesOf(firFrame.model(design('router', parameters).spec, beatsOf(frames)))).toEqual(
        output,
      );
    });

    it.each(GENERAL)('is what %s gives, between full-scale neighbours', async (arch) => {
      const core = design(arch, parameters);
      const neighbours = frames.flatMap((frame, index) => [
        Array(8).fill(index % 2 ? 255 : -256),
        frame,
      ]);
      const input = beatsOf(neighbours);
      const driver = await driverFor(core);
      for (const pacing of [randomPacing(new Random(1)), FULL_RATE]) {
        driver.reset();
        driver.pacing = pacing;
        const results = framesOf([...driver.send(input), ...driver.drain()]);
        expect(results.filter((_, index) => index % 2 === 1)).toEqual(output);
      }
      expect(driver.inputs.lastClock - driver.inputs.firstClock).toBe(input.length - 1);
    });
  },
);

const FIRST = [3, -1, 4, 1, -5, 9, 2, -6];
const ROW = [10, -20, 30, 255, -256, 7, 0, 100, -50, 64, 1, -128];

describe.each(GENERAL)('%s', (arch) => {
  it.each([
    [0, [18, 5, 18, 9, 5, 32, 3, -5]],
    [1, [7, 18, 5, 18, 9, 5, 32, 3]],
    [3, [17, 18, 7, 18, 5, 18, 9, 5]],
  ])('filters by 1, 2, 3, 4 with %i on the left', async (left, expected) => {
    expect(await run(design(arch, { coeffs: [1, 2, 3, 4], left }), [FIRST])).toEqual([expected]);
  });

  it('filters the frame straight after', async () => {
    const [, second] = await run(design(arch, { coeffs: [1, 2, 3, 4] }), [
      FIRST,
      [5, 3, -5, 8, 9, -7, 9, 3],
    ]);
    expect(second).toEqual([28, 27, 22, 15, 54, 36, 14, 56]);
  });

  it("filters by Daubechies' taps", async () => {
    expect(
      await run(design(arch, { coeffs: [29, 92, 81, -4, -24, 4, 4, -1], left: 3 }), [ROW]),
    ).toEqual([[18091, -2404, -21852, -1599, 15026, 5154, 216, -352, -10329, -9760, 4963, 6862]]);
  });
});

describe.each(ALL)('%s', (arch) => {
  const nineTaps = { coeffs: [5, -3, -14, 48, 109, 48, -14, -3, 5] };
  const filtered = [
    -5760, -1562, 18183, 17499, -16188, -16215, 8618, 8906, 1496, 5368, -3019, -14348,
  ];

  it('filters by symmetric taps', async () => {
    expect(await run(design(arch, { coeffs: [1, 2, 3, 4, 3, 2, 1] }), [FIRST])).toEqual([
      [24, 16, 20, 22, 15, 23, 21, 14],
    ]);
    expect(await run(design(arch, nineTaps), [ROW])).toEqual([filtered]);
  });

  it.each([0, 1])('keeps phase %i when it decimates', async (phase) => {
    const kept = filtered.filter((_, n) => n % 2 === phase);
    expect(await run(design(arch, { ...nineTaps, decimate: 2, phase }), [ROW, ROW])).toEqual([
      kept,
      kept,
    ]);
  });

  it('takes even-length and antisymmetric taps', async () => {
    const parameters = { coeffs: [1, 2, -2, -1], extension: 'symmetric' };
    expect(await run(design(arch, parameters), [[1, 10, 100]])).toEqual([[117, 279, 0]]);
  });

  it('raises its event for each frame that is too short, and spoils no other', async () => {
    const core = design(arch, nineTaps);
    const shortest = ROW.slice(0, 5);
    const [expected] = await run(core, [shortest]);
    for (const lengths of [[1], [2], [3], [4], [1, 1], [4, 1, 3]]) {
      const faulty = lengths.map((length) => times(length, () => -256));
      const event = 'event_s_data_tlast_unexpected';
      const { outputs, clocks } = await trace(core, beatsOf([shortest, ...faulty, shortest]), [
        event,
      ]);
      const frames = framesOf(outputs);
      expect([frames[0], frames.at(-1)]).toEqual([expected, expected]);
      expect(frames.map(({ length }) => length)).toEqual([5, ...lengths, 5]);
      expect(clocks.filter((clock) => clock[event] === 1n)).toHaveLength(lengths.length);
    }
  });
});

it.each([
  ['srl-tree', { coeffs: [1, 2, 3], left: 3 }, '--left is 3, but 3 taps need only 2 more samples'],
  ['srl-tree', { coeffs: [1, 2, 3], phase: 1 }, 'Add --decimate 2'],
  ['srl-tree', { coeffs: times(257, () => 1) }, 'the most is 256'],
  ['sym-dual', { coeffs: [1, 2, 3] }, 'Use --arch srl-tree'],
  ['sym-x2', { coeffs: [1, 2, 1], clocksPerSample: 1 }, 'Use --arch sym-dual'],
])('%s refuses case %#', (arch, parameters, message) =>
  expect(() => design(arch, parameters)).toThrow(message),
);
