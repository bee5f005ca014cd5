import { Adders, combineSigns, sumTree } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Operand } from '@tapwright/blocks/fir';
import { delayChain } from '@tapwright/blocks/storage';
import { at, bit, chunks, concat, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { adderPipelining } from '../options.js';
import type { DaOptions } from '../options.js';
import type { Paging, RowPlan } from '../plan/types.js';
import type { TableWrites } from './table-builder.js';
import { codeTable, placeRam, placeTable } from './tables.js';

/** The operands, whole or one digit at a time, all at one pipeline stage. */
export interface OperandWords {
  readonly stage: number;
  /** Which taps apply to them. */
  readonly page: Signal;
  readonly wordOf: (operand: Operand) => Signal;
}

/** Where a row's hardware goes. */
export interface RowSite {
  readonly scope: Scope;
  /** Starts the names of the row's tables, and the titles of its sections. */
  readonly tablePrefix: string;
  readonly title: (part: string) => string;
  readonly paging?: Paging;
  readonly writes?: TableWrites;
}

/** A table's port, waiting to be told how many clocks late its address comes. */
interface Read {
  readonly name: string;
  readonly after: (clocks: number) => TimedTerm;
}

/** The tree that joins tables, chains or planes. */
export function joinTerms(
  scope: Scope,
  name: string,
  terms: readonly TimedTerm[],
  options: DaOptions,
): TimedTerm {
  const arity = options.tree === 'ternary' ? 3 : 2;
  return sumTree(new Adders(scope, adderPipelining(options)), name, terms, {
    arity,
    positive: true,
  });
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
    codeTable(`${site.tablePrefix}table${index}`, leaf, options, site.paging),
  );
  const pageBits = times(site.paging?.pageBits ?? 0, (index) => bit(operands.page, index));
  return times(count, (plane) => {
    const section = site.scope.section(site.title(count > 1 ? `Bit plane ${plane}` : 'Tables'));
    const scope = count > 1 ? section.prefixed(`plane${plane}`) : section;
    const reads = tables.flatMap((table, index) => {
      const write = site.writes?.get(table.leaf);
      const read = write
        ? placeRam(scope, `table${index}`, write)
        : placeTable(scope, table, options);
      return table.leaf.ports.map(({ operands: addressed, negate }, port): Read => {
        const planeBits = addressed.map((operand) => bit(operands.wordOf(operand), plane));
        const name = port === 0 ? `word${index}` : `word${index}_mirrored`;
        const after = (clocks: number): TimedTerm => {
          const term = read(
            lateBits(scope, name, [...planeBits, ...pageBits], clocks),
            operands.stage + clocks,
          );
          return { ...term, negate: combineSigns(term.negate, negate) };
        };
        return { name, after };
      });
    });
    const isRegistered = options.pipeline !== 'none';
    const chains = chunks(reads, options.tree === 'systolic' ? options.chain : 1);
    const terms = chains.map((cells) => chainSum(scope, cells, isRegistered));
    return joinTerms(scope, 'sum', terms, options);
  });
}

function lateBits(scope: Scope, name: string, planeBits: Signal[], clocks: number): Signal[] {
  if (clocks === 0) return planeBits;
  // Without a reset, Yosys moves the last register behind the table, and so apart from its adder.
  const address = delayChain(scope, `${name}_address`, concat(planeBits), { reset: 0n })(clocks);
  return planeBits.map((_, index) => bit(address, index));
}

/**
 * The first table, and any systolic cells behind it. Each cell adds its word to the sum of those
 * before it, so its address comes that many clocks later.
 */
function chainSum(scope: Scope, cells: readonly Read[], isRegistered: boolean): TimedTerm {
  const adders = new Adders(scope, 'full');
  const named = (name: string, term: TimedTerm): TimedTerm => ({
    ...term,
    signal: scope.named(name, term.signal),
  });
  const { name, after } = at(cells, 0);
  const head = isRegistered ? adders.register(name, after(0)) : named(name, after(0));
  return cells
    .slice(1)
    .reduce(
      (partial, cell, index) =>
        adders.add(() => `${cell.name}_cell`, partial, [named(cell.name, cell.after(index + 1))]),
      head,
    );
}
