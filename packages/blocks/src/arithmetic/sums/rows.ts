import { at, narrow } from '@tapwright/core';
import type { Range, Scope } from '@tapwright/core';
import { z } from 'zod';
import { sumTree } from './addends.js';
import { Adders } from './adders.js';
import { compressorTree } from './compressors.js';
import { pipelineOption } from './pipelining.js';
import { resolveTerm, timedTerm } from './terms.js';
import type { TimedTerm } from './terms.js';

/** The options of every multiplier that sums rows of partial products. */
export const rowSumOptions = z.object({
  tree: z
    .enum(['binary', 'chain', 'wallace'])
    .default('binary')
    .describe('How rows are summed: a tree of adders, a chain of them, or carry-save adders.'),
  finalAdder: z
    .enum(['carry-chain', 'prefix'])
    .default('carry-chain')
    .describe("With wallace, the last adder: the FPGA's own, or recursive doubling in gates."),
  pipeline: pipelineOption,
});

export type RowSumOptions = z.output<typeof rowSumOptions>;

/** The sum of some rows, without shift or sign. `range` must hold every sum. */
export function sumRows(
  scope: Scope,
  name: string,
  rows: readonly TimedTerm[],
  range: Range,
  options: RowSumOptions,
): TimedTerm {
  if (options.tree === 'wallace' && rows.length > 1) {
    return compressorTree(scope, name, rows, range, options);
  }
  const adders = new Adders(scope, options.pipeline);
  const total =
    options.tree === 'chain'
      ? rows
          .slice(1)
          .reduce(
            (partial, row, index) => adders.add(() => `${name}_${index + 1}`, partial, [row]),
            at(rows, 0),
          )
      : sumTree(adders, name, rows, { positive: true });
  return timedTerm(narrow(resolveTerm(scope, name, total), range), { stage: total.stage });
}
