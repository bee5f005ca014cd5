import { designCore } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import plugin from '../src/index.js';

export const architectureNamed = (wanted) =>
  plugin.architectures.find(({ name }) => name === wanted);

export const design = (arch, parameters) =>
  designCore(architectureNamed(arch), { width: 9, ...parameters });

export const beatsOf = (frames) =>
  frames.flatMap((frame) =>
    frame.map((x, n) => ({ lanes: [BigInt(x)], last: n === frame.length - 1 })),
  );

export function framesOf(beats) {
  const frames = [[]];
  for (const { lanes, last } of beats) {
    frames.at(-1).push(Number(lanes[0]));
    if (last) frames.push([]);
  }
  return frames.slice(0, -1);
}

export const run = async (core, frames) => framesOf((await trace(core, beatsOf(frames))).outputs);
