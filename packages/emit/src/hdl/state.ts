import { bitLength, groupBy, times } from '@tapwright/core';
import type { Circuit, Memory, Node, RegisterOperation, Storage } from '@tapwright/core';

export type Register = Node & { readonly operation: RegisterOperation<Node> };
export type ShiftRegister = Extract<Storage<Node>, { kind: 'shift-register' }>;

const LONGEST_FULL_LISTING = 16;

export function isRegister(node: Node): node is Register {
  return node.operation.op === 'register';
}

/** Registers with the same enable and reset, which are written under one condition. */
export function byControl(registers: readonly Register[]): Register[][] {
  const key = ({ operation }: Register): string =>
    `${operation.enable?.index} ${operation.reset?.index}`;
  return [...groupBy(registers, key).values()];
}

export function addressWidth({ depth }: Memory): number {
  return bitLength(BigInt(depth - 1));
}

/** The reads of a shift register are written inside it, bit by bit. */
export function isTap({ operation }: Node): boolean {
  return operation.op === 'read' && operation.memory.storage.kind === 'shift-register';
}

export function tapsOf({ nodes }: Circuit, memory: Memory): { word: Node; address: Node }[] {
  return nodes.flatMap((word) =>
    word.operation.op === 'read' && word.operation.memory === memory
      ? [{ word, address: word.operation.address }]
      : [],
  );
}

/** A shift register's words at power-up as one number: bit 0 of every word, then bit 1, and so on. */
export function initialColumns({ width }: Memory, words: readonly bigint[]): bigint {
  const bits = times(width, (column) => words.map((word) => (word >> BigInt(column)) & 1n));
  return BigInt(`0b${bits.flat().reverse().join('')}`);
}

/** One of each table, with its words. Copies share them. */
export function distinctTables({ memories }: Circuit): [Memory, readonly bigint[]][] {
  const byName = new Map(memories.map((memory) => [memory.name, memory]));
  return [...byName.values()].flatMap((table) =>
    table.storage.kind === 'table' ? [[table, table.storage.words]] : [],
  );
}

/** The word that fills most of a long table, if one does. It is then written once, as the default. */
export function usualWord(words: readonly bigint[]): bigint | undefined {
  if (words.length <= LONGEST_FULL_LISTING) return undefined;
  const byValue = [...groupBy(words, (word) => word)];
  return byValue.find(([, { length }]) => 2 * length > words.length)?.[0];
}
