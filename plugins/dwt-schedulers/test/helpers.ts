import { countParts, designCore, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import plugin from '../src/index.js';

export const EXAMPLE_SAMPLES = [3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5, 8, 9, -7, 9, 3];

export function design(name, parameters, kernel = 'dwt') {
  const architecture = plugin.architectures.find(
    (each) => each.name === name && each.kernel.name === kernel,
  );
  return designCore(architecture, parameters);
}

export const countsOf = (core, titled = /./) =>
  countParts(core.circuit, ({ role, title }) => role === 'datapath' && titled.test(title));

export function wordsIn(core, titled) {
  const { registers, memoryWords } = countsOf(core, titled);
  return registers + memoryWords;
}

/** The watched signals on each clock of a frame of zeros, as numbers. */
export async function clocksOf(core, length, watched) {
  const input = times(length, (index) => ({ lanes: [0n], last: index === length - 1 }));
  const { clocks } = await trace(core, input, watched);
  return clocks.map((signals, clock) => ({
    clock,
    ...Object.fromEntries(Object.entries(signals).map(([name, value]) => [name, Number(value)])),
  }));
}
