import { patienceFor } from '@tapwright/core';
import { FULL_RATE, Simulator, StreamDriver } from '@tapwright/sim';
import { requireTool, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { firDa } from '../src/index.js';
import { design, run, samples } from './helpers.js';

// Faults that users of other generators have met.
describe.each([1, 4, 100])('at up to %i clocks a sample', (clocksPerSample) => {
  const filter = (parameters, input) => run(design({ clocksPerSample, ...parameters }), input);

  it('slices the output at the right bit', async () => {
    const nearlyOne = { coeffs: [32767], drop: 15 };
    expect(await filter({ ...nearlyOne, round: 'half-up' }, [1000, -1000])).toEqual([1000, -1000]);
    expect(await filter({ ...nearlyOne, round: 'floor' }, [1000, -1000])).toEqual([999, -1000]);
  });

  it('rounds negative ties to even', async () => {
    const input = [-13, -10, -6, -2, 2, 6, 10];
    expect(await filter({ coeffs: [1], drop: 2, round: 'half-even' }, input)).toEqual([
      -3, -2, -2, 0, 0, 2, 2,
    ]);
  });

  it('grows enough bits', async () => {
    expect(await filter({ coeffs: [1, 1, 1], width: 8 }, [-128, -128, -128])).toEqual([
      -128, -256, -384,
    ]);
    expect(design({ coeffs: [1, 1, 1], width: 8 }).streams.output.lanes[0].width).toBe(10);
  });

  it('keeps the sign through a power of two', async () => {
    expect(await filter({ coeffs: [0.5], coeffFrac: 4, drop: 4 }, [-8, 8])).toEqual([-4, 4]);
    expect(await filter({ coeffs: [0.25], coeffFrac: 4, drop: 4 }, [-8, 8])).toEqual([-2, 2]);
  });

  it('multiplies signed by unsigned', async () => {
    expect(await filter({ coeffs: [-20], width: 12, unsigned: true }, [4095])).toEqual([-81900]);
  });

  it('takes the most negative 64-bit values', async (context) => {
    const most = 2n ** 63n;
    const specimen = new Specimen(firDa, {
      coeffs: [-most, most - 1n, -most],
      width: 64,
      clocksPerSample,
    });
    expect(specimen.core.streams.output.lanes[0].range.max).toBe(
      2n * most * most + (most - 1n) ** 2n,
    );
    expect(await specimen.checkCircuit()).toEqual([]);
    requireTool('iverilog', context);
    expect(await specimen.checkBench()).toEqual([]);
  });

  async function stream(pacingFor) {
    const { circuit, streams, claims } = design({ coeffs: [1, 2, 3], clocksPerSample });
    const driver = new StreamDriver(await Simulator.compile(circuit), streams, {
      patience: patienceFor(claims),
    });
    driver.pacing = { ...FULL_RATE, ...pacingFor(driver) };
    return [...driver.send(samples([1, 2, 3, 4, 5, 6])), ...driver.drain()];
  }

  it('loses nothing in a stall of 20 clocks after the first result', async () => {
    let stalled = 0;
    const outputs = await stream((driver) => ({
      accepts: () => driver.outputs.count === 0 || stalled++ >= 20,
    }));
    expect(outputs).toEqual(samples([1, 4, 10, 16, 22, 28]));
  });

  it('lets gaps change only the timing', async () => {
    let clock = 0;
    expect(await stream(() => ({ offers: () => clock++ % 23 === 0 }))).toEqual(
      samples([1, 4, 10, 16, 22, 28]),
    );
  });
});
