import { countParts, designCore } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { firDa } from '../src/index.js';

export const design = (parameters) => designCore(firDa, parameters);

export const samples = (values) => values.map((value) => ({ lanes: [BigInt(value)] }));

export async function run(core, values) {
  return (await trace(core, samples(values))).outputs.map(({ lanes }) => Number(lanes[0]));
}

/** The words of each different table. */
export function tablesOf({ circuit }) {
  const tables = circuit.memories.filter(({ storage }) => storage.kind === 'table');
  const byName = new Map(tables.map(({ name, storage }) => [name, storage.words.map(Number)]));
  return [...byName.keys()].sort().map((name) => byName.get(name));
}

export const countIn = ({ circuit }, titles) =>
  countParts(circuit, ({ title }) => titles.test(title));

export const nodesIn = ({ circuit }, titles) =>
  circuit.nodes.filter(({ section }) => titles.test(section.title));
