import { PORTS, Random, randomFrame, times, vectorsFor } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';
import { expect, it } from 'vitest';
import { filled, mult, muxDa } from './helpers.js';

const PROBLEM = { coeffs: filled(2, 3, 1), size: '3x2', width: 8, reload: true, coeffWidth: 8 };
const CLOCKS = 4000;
const DRAINING_CLOCKS = 100;

/** Offers frames of random values on one channel, and notes each beat that is taken. */
function sourceOn(simulator, stream, ports, chance, random) {
  const waiting = [];
  let offered;
  return {
    offer(isOpen) {
      if (waiting.length === 0) waiting.push(...randomFrame(stream, 6, random));
      if (!offered && isOpen && random.chance(chance)) offered = waiting.shift();
      simulator.set(ports.valid, Number(offered !== undefined));
      simulator.set(ports.data, BigInt.asUintN(8, offered?.lanes[0] ?? 0n));
      simulator.set(ports.last, Number(offered?.last ?? false));
    },
    taken() {
      if (!offered || simulator.get(ports.ready) === 0n) return [];
      const beats = [offered];
      offered = undefined;
      return beats;
    },
  };
}

// Verification drives one channel at a time, so it never has both transfer on one clock.
it.each([
  ['mux-da, bit by bit', muxDa({ ...PROBLEM, clocksPerSample: 2 })],
  ['mux-da, all bits at once', muxDa(PROBLEM)],
  ['mult', mult(PROBLEM)],
])('%s mixes no matrices while pixels and coefficients arrive together', async (_, core) => {
  const simulator = await Simulator.compile(core.circuit);
  const random = new Random(1);
  const pixels = sourceOn(simulator, core.streams.input, PORTS.input, 0.9, random);
  const words = sourceOn(simulator, core.streams.reload, PORTS.reload, 0.4, random);
  simulator.set(PORTS.reset, 0);
  times(2, simulator.cycle);
  simulator.set(PORTS.reset, 1);

  const [input, results] = [[], []];
  for (let clock = 0; clock < CLOCKS + DRAINING_CLOCKS; clock++) {
    const accepts = random.chance(0.8);
    for (const source of [pixels, words]) source.offer(clock < CLOCKS);
    simulator.set(PORTS.output.ready, Number(accepts));
    simulator.settle();
    // A coefficient counts as the earlier of the two.
    input.push(...words.taken().map((beat) => ({ ...beat, control: 'reload' })), ...pixels.taken());
    if (accepts && simulator.get(PORTS.output.valid) === 1n)
      results.push(BigInt.asIntN(24, simulator.get(PORTS.output.data)));
    simulator.tick();
  }
  expect(results.length).toBeGreaterThan(CLOCKS / 4);
  expect(results).toEqual(vectorsFor(core, input).expected.map(({ lanes }) => lanes[0]));
});
