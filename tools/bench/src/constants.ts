import { readFileSync } from 'node:fs';
import { findAdderGraph, graphAdders } from '@tapwright/blocks/arithmetic';
import type { AdderGraph, Part } from '@tapwright/blocks/arithmetic';
import { at, times, total } from '@tapwright/core';
import { table } from './report.js';
import type { Section } from './report.js';

interface ConstantSet {
  readonly constants: readonly number[];
  readonly adders: number;
  readonly optimal: boolean;
}

/** The optimal costs of all odd constants below a power of two, summed. */
const SINGLE_OPTIMA = [
  { bits: 8, adders: 291 },
  { bits: 12, adders: 6387 },
];

/** Works the graph out from an input of 1, so that a count is only given for a graph that is right. */
function computes({ recipes, constants }: AdderGraph, wanted: readonly bigint[]): boolean {
  const made = new Map([[1, 1]]);
  const valueOf = ({ of, shift, negate }: Part): number =>
    (made.get(of) ?? NaN) * 2 ** shift * (negate ? -1 : 1);
  for (const { value, parts } of recipes) made.set(value, valueOf(parts[0]) + valueOf(parts[1]));
  return constants.every(
    (parts, index) => total(parts.map(valueOf).map(BigInt)) === at(wanted, index),
  );
}

function addersFor(sets: readonly (readonly number[])[]): number {
  return sets.reduce((sum, set) => {
    const values = set.map(BigInt);
    const graph = findAdderGraph(values);
    if (!computes(graph, values)) throw new Error(`The graph for ${set.join(', ')} is wrong.`);
    return sum + graphAdders(graph);
  }, 0);
}

function publishedRows(path: string): (string | number)[][] {
  const sets = Object.values(JSON.parse(readFileSync(path, 'utf8')) as Record<string, ConstantSet>);
  const row = (some: ConstantSet[], what: string): (string | number)[] => [
    `${some.length} published sets ${what}`,
    addersFor(some.map(({ constants }) => constants)),
    some.reduce((sum, { adders }) => sum + adders, 0),
  ];
  return [
    row(
      sets.filter(({ optimal }) => optimal),
      'that were solved optimally',
    ),
    row(
      sets.filter(({ optimal }) => !optimal),
      'that were not',
    ),
  ];
}

export const constants: Section = ({ mcmSets }) => {
  const singles = SINGLE_OPTIMA.map(({ bits, adders }) => [
    `Each odd constant below 2^${bits}`,
    addersFor(times(2 ** (bits - 1), (index) => [2 * index + 1])),
    adders,
  ]);
  return [
    '## Adders for constants',
    "`findAdderGraph`, asked for the fewest. The reference is the optimum, or the source's figure where it has not proved one.",
    table(
      ['Constants', 'Adders', 'Reference'],
      [...singles, ...(mcmSets ? publishedRows(mcmSets) : [])],
    ),
    "The published sets are from the benchmark results of Rémi Garcia's jMCM, and are not in this " +
      'repository. `--mcm-sets FILE` reads them as `{ "NAME": { "constants": [...], "adders": N, ' +
      '"optimal": true } }`; without it, their rows are left out.',
  ];
};
