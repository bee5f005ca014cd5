import { countParts, designCore, Random, times } from '@tapwright/core';
import { simulate } from '@tapwright/flow';
import { sourceOf } from '@tapwright/formats';
import { trace } from '@tapwright/testkit';
import plugin from '../src/index.js';

export const SHEET_SAMPLES = [12, 200, 37, 90, 255, 0, 64, 131];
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

/** What `sim` makes of one JSON value in another. */
export async function simulated(core, input) {
  const pieces = [];
  await simulate(core, {
    input: sourceOf('in.json', JSON.stringify(input)),
    output: { name: 'out.json', sink: { append: (text) => pieces.push(text) } },
    warn() {},
  });
  return JSON.parse(pieces.join(''));
}

export function randomImage(width, height, seed = 1) {
  const random = new Random(seed);
  return times(height, () => times(width, () => random.integer(0, 255)));
}

export const sizeOf = (image) => `${image[0].length}x${image.length}`;

export function worstError(actual, expected) {
  const [got, wanted] = [actual, expected].map((list) => list.flat(Infinity));
  if (got.length !== wanted.length) return Infinity;
  return got.reduce((worst, value, index) => Math.max(worst, Math.abs(value - wanted[index])), 0);
}
