import { alignedSum, combineSigns, delayChain, registerTerm, sumTree } from '@tapwright/blocks';
import type { TimedTerm, TreeShape } from '@tapwright/blocks';
import { at, bit, chunks, concat, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import type { Operand, RowPlan } from '../plan/types.js';
import { codeTable, placeTable } from './tables.js';

/** The operands, whole or one digit at a time, all at one pipeline stage. */
export interface OperandWords {
  readonly stage: number;
  readonly wordOf: (operand: Operand) => Signal;
}

/** Where a row's hardware goes. */
export interface RowSite {
  readonly scope: Scope;
  /** Starts the names of the row's tables, and the titles of its sections. */
  readonly tablePrefix: string;
  readonly title: (part: string) => string;
}

/** A table's port, waiting to be told how many clocks late its address comes. */
interface Read {
  readonly name: string;
  readonly after: (clocks: number) => TimedTerm;
}

export function treeShape({ tree, pipeline }: DaOptions): TreeShape {
  return { arity: tree === 'ternary' ? 3 : 2, register: pipeline === 'full' };
}

/** For each of the lowest `count` bit planes: a copy of every table, and the sum of their words. */
export function planeSums(
  site: RowSite,
  row: RowPlan,
  operands: OperandWords,
  count: number,
  options: DaOptions,
): TimedTerm[] {
  const tables = row.leaves.map((leaf, index) =>
    codeTable(`${site.tablePrefix}table${index}`, leaf, options),
  );
  return times(count, (plane) => {
    const section = site.scope.section(site.title(count > 1 ? `Bit plane ${plane}` : 'Tables'));
    const scope = count > 1 ? section.prefixed(`plane${plane}`) : section;
    const reads = tables.flatMap((table, index) => {
      const read = placeTable(scope, table, options);
      return table.leaf.ports.map(({ operands: addressed, negate }, port): Read => {
        const planeBits = addressed.map((operand) => bit(operands.wordOf(operand), plane));
        const name = port === 0 ? `word${index}` : `word${index}_mirrored`;
        const after = (clocks: number): TimedTerm => {
          const term = read(lateBits(scope, name, planeBits, clocks), operands.stage + clocks);
          return { ...term, negate: combineSigns(term.negate, negate) };
        };
        return { name, after };
      });
    });
    const terms =
      options.tree === 'systolic'
        ? chunks(reads, options.chain).map((cells) => systolicChain(scope, cells))
        : reads.map((each) => tableOutput(scope, each, options.pipeline !== 'none'));
    return sumTree(scope, 'sum', terms, treeShape(options));
  });
}

function lateBits(scope: Scope, name: string, planeBits: Signal[], clocks: number): Signal[] {
  if (clocks === 0) return planeBits;
  const address = delayChain(scope, `${name}_address`, concat(planeBits))(clocks);
  return planeBits.map((_, index) => bit(address, index));
}

function tableOutput(scope: Scope, { name, after }: Read, register: boolean): TimedTerm {
  const term = after(0);
  return register
    ? registerTerm(scope, name, term)
    : { ...term, signal: scope.named(name, term.signal) };
}

/** Each cell adds its word to the sum of the cells before it, so its address comes that much later. */
function systolicChain(scope: Scope, cells: readonly Read[]): TimedTerm {
  return cells.slice(1).reduce(
    (partial, { name, after }, index) => {
      const word = tableOutput(scope, { name, after: () => after(index + 1) }, false);
      return alignedSum(scope, `${name}_cell`, [partial, word], true);
    },
    tableOutput(scope, at(cells, 0), true),
  );
}
