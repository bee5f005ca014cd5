import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { at, concat, constant, mux, narrow, not, sum, times, total, xor } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import type { Leaf, Paging, RowPlan } from '../plan/types.js';
import type { TableWrite } from './table-builder.js';

/**
 * A leaf under its coding. A word is `base` plus, for each address bit, its weight if the bit is 1.
 * If the bit is 0, two's complement adds nothing and offset binary subtracts the weight.
 */
interface CodedTable {
  readonly name: string;
  readonly leaf: Leaf;
  /** With offset binary, the index of the weight that has no address bit. */
  readonly pivot?: number;
  readonly base: bigint;
  readonly addressWeights: readonly bigint[];
  /** Missing in the table-free form. */
  readonly words?: readonly bigint[];
}

export function codeTable(
  name: string,
  leaf: Leaf,
  options: DaOptions,
  paging?: Paging,
): CodedTable {
  const { weights } = leaf;
  const isFolded = options.coding === 'obc';
  const pivot = isFolded ? { first: 0, last: weights.length - 1 }[options.pivot] : undefined;
  const base = pivot === undefined ? 0n : at(weights, pivot) * (options.polarity === 1 ? 1n : -1n);
  const addressWeights = weights.filter((_, index) => index !== pivot);
  const pageWords = 2 ** addressWeights.length;
  const weightsAt = (address: number): readonly bigint[] =>
    leaf.sets ? (leaf.sets[Math.floor(address / pageWords)] ?? []) : addressWeights;
  const wordAt = (address: number): bigint =>
    weightsAt(address).reduce((word, weight, bit) => {
      if ((address >> bit) & 1) return word + weight;
      return isFolded ? word - weight : word;
    }, base);
  const words =
    options.table === 'rom' ? times((paging?.pages ?? 1) * pageWords, wordAt) : undefined;
  return { name, leaf, pivot, base, addressWeights, words };
}

/** Offset binary finds twice the result, less this constant. */
export function foldOffset({ leaves, format }: RowPlan, planes: number): bigint {
  const weightSum = total(
    leaves.flatMap(({ weights, shift, ports }) =>
      ports.map(({ negate }) => (negate ? -total(weights) : total(weights)) << BigInt(shift)),
    ),
  );
  return format.signed ? -weightSum : ((1n << BigInt(planes)) - 1n) * weightSum;
}

/** One stored copy of a table, or its adders. The result reads it with one bit of each operand. */
export function placeTable(
  scope: Scope,
  table: CodedTable,
  { polarity }: DaOptions,
): (planeBits: readonly Signal[], stage: number) => TimedTerm {
  const { name, pivot, base, words, leaf } = table;
  const rom = words && words.length > 1 ? scope.table(name, words) : undefined;
  const lookUp = (address: readonly Signal[]): Signal => {
    if (address.length === 0) return constant(base);
    return rom ? rom.read(concat(address)) : addedWord(table, address);
  };

  return (planeBits, stage) => {
    const timing = { shift: leaf.shift, stage };
    if (pivot === undefined) return timedTerm(lookUp(planeBits), timing);
    // The other half of the table is the stored half negated, at the inverted address.
    const pivotBit = at(planeBits, pivot);
    const negate = polarity === 1 ? not(pivotBit) : pivotBit;
    const address = planeBits.filter((_, index) => index !== pivot).map((bit) => xor(bit, negate));
    return timedTerm(lookUp(address), { ...timing, negate });
  };
}

/** The same for a table that is built on the chip. */
export function placeRam(
  scope: Scope,
  name: string,
  { enable, address, word }: TableWrite,
): ReturnType<typeof placeTable> {
  const ram = scope.ram(name, Number(address.range.max) + 1, word.range);
  ram.write(address, word, enable);
  return (addressBits, stage) =>
    timedTerm(ram.read(narrow(concat(addressBits), address.range)), { stage });
}

function addedWord(
  { pivot, base, addressWeights }: CodedTable,
  address: readonly Signal[],
): Signal {
  const addends = addressWeights.map((weight, index) =>
    mux(at(address, index), constant(weight), constant(pivot === undefined ? 0n : -weight)),
  );
  return sum(pivot === undefined ? addends : [constant(base), ...addends]);
}
