import { countParts, designCore, Random, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import plugin from '../src/index.js';

export const EXAMPLE_SAMPLES = [12, 200, 37, 90, 255, 0, 64, 131];
export const PIXELS = { width: 8, unsigned: true };

export function design(title, parameters) {
  const architecture = plugin.architectures.find(
    ({ kernel, name }) => `${kernel.name} ${name}` === title,
  );
  return designCore(architecture, parameters);
}

export const countsOf = (core, titled = /./) =>
  countParts(core.circuit, ({ role, title }) => role === 'datapath' && titled.test(title));

export async function blocksFrom(core, blocks) {
  const { outputs } = await trace(
    core,
    blocks.map((lanes) => ({ lanes: lanes.map(BigInt) })),
  );
  return outputs.map(({ lanes }) => lanes.map(Number));
}

export function randomImage(width, height, seed = 1) {
  const random = new Random(seed);
  return times(height, () => times(width, () => random.integer(0, 255)));
}

export const sizeOf = (image) => `${image[0].length}x${image.length}`;
