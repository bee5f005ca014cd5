import { countParts, designCore, testVectors } from '@tapwright/core';
import { verify } from '@tapwright/flow';
import { trace } from '@tapwright/testkit';
import { expect } from 'vitest';
import plugin from '../src/index.js';

/** `design('fir dcm', ...)`. */
export function design(pair, parameters) {
  const architecture = plugin.architectures.find(
    ({ kernel, name }) => `${kernel.name} ${name}` === pair,
  );
  return designCore(architecture, parameters);
}

/** The parts of the datapath, or of the sections whose titles match. */
export const countsOf = ({ circuit }, titles) =>
  countParts(circuit, titles && (({ title }) => titles.test(title)));

export const tablesOf = ({ circuit }) =>
  circuit.memories.filter(({ section }) => section.role === 'datapath');

export const shapesOf = (core) => tablesOf(core).map(({ depth, width }) => `${depth} x ${width}`);

export const nodesIn = ({ circuit }, names) =>
  circuit.nodes.filter(({ name, anonymous }) => !anonymous && names.test(name));

export const beatsOf = (values) => values.map((lanes) => ({ lanes: [lanes].flat().map(BigInt) }));

export async function resultsOf(core, input) {
  const { outputs } = await trace(core, input);
  return outputs.map(({ lanes }) => (lanes.length > 1 ? lanes.map(Number) : Number(lanes[0])));
}

export async function expectVerified(core) {
  expect((await verify(core, 'ir', core.circuit, testVectors(core))).failures).toEqual([]);
}
