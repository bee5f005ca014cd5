import { countParts, designCore } from '@tapwright/core';
import plugin from '../src/index.js';

/** `design('cmul oms', ...)`, on unsigned inputs unless the parameters say otherwise. */
export function design(pair, parameters) {
  const architecture = plugin.architectures.find(
    ({ kernel, name }) => `${kernel.name} ${name}` === pair,
  );
  return designCore(architecture, { unsigned: true, ...parameters });
}

export const countsOf = ({ circuit }) => countParts(circuit);

export const tablesOf = ({ circuit }) =>
  circuit.memories.filter(({ section }) => section.role === 'datapath');

export const shapesOf = (core) => tablesOf(core).map(({ depth, width }) => `${depth} x ${width}`);

export const namesIn = ({ circuit }, pattern) =>
  circuit.nodes
    .filter(({ name, anonymous }) => !anonymous && pattern.test(name))
    .map(({ name }) => name);

export const beatsOf = (values) => values.map((lanes) => ({ lanes: [lanes].flat().map(BigInt) }));
