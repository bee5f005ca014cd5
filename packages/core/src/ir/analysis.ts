import { combinationalOperands } from './operands.js';
import type { Circuit, Node, Section } from './types.js';

/** What a circuit is made of, before synthesis. */
export interface Counts {
  readonly multipliers: number;
  /** In two-operand equivalents: a sum of three terms counts twice, and a carry input not at all. */
  readonly adders: number;
  readonly tables: number;
  readonly tableWords: number;
  readonly tableBits: number;
  readonly tableReads: number;
  readonly registers: number;
  readonly registerBits: number;
  /** Words of RAM and of addressable shift registers. */
  readonly memoryWords: number;
}

/** Counts the datapath, or the sections that `within` picks. */
export function countParts(
  circuit: Circuit,
  within: (section: Section) => boolean = ({ role }) => role === 'datapath',
): Counts {
  const counts = {
    multipliers: 0,
    adders: 0,
    tables: 0,
    tableWords: 0,
    tableBits: 0,
    tableReads: 0,
    registers: 0,
    registerBits: 0,
    memoryWords: 0,
  };
  for (const { operation, width, section } of circuit.nodes) {
    if (!within(section)) continue;
    if (operation.op === 'multiply') counts.multipliers += 1;
    if (operation.op === 'sum') counts.adders += operation.terms.length - 1;
    if (operation.op === 'read' && operation.memory.storage.kind === 'table') {
      counts.tableReads += 1;
    }
    if (operation.op === 'register') {
      counts.registers += 1;
      counts.registerBits += width;
    }
  }
  for (const { storage, depth, width, section } of circuit.memories) {
    if (!within(section)) continue;
    if (storage.kind === 'table') {
      counts.tables += 1;
      counts.tableWords += depth;
      counts.tableBits += depth * width;
    } else {
      counts.memoryWords += depth;
    }
  }
  return counts;
}

/** The inputs that reach a node without passing a register. */
export function combinationalInputs(node: Node): Node[] {
  const reached = new Set([node]);
  for (const { operation } of reached) {
    for (const operand of combinationalOperands(operation)) reached.add(operand);
  }
  return [...reached].filter(({ operation }) => operation.op === 'input');
}
