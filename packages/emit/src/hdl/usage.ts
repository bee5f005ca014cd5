import { operandsOf, storageOperands } from '@tapwright/core';
import type { Circuit, Node, Section } from '@tapwright/core';
import { isTap } from './state.js';
import { isWiring } from './wiring.js';

/** Deeper expressions are cut by named wires. */
const DEEPEST_INLINING = 4;

/** Tracks what the text written so far refers to, which decides what is declared, and where. */
export class Usage {
  /** The section whose text is being written. */
  section?: Section;
  /** The nodes that need a declaration. It grows while their own text is written. */
  readonly declared: Set<Node>;

  readonly #order: ReadonlyMap<Section | undefined, number>;
  readonly #readers: readonly number[];
  readonly #readBits = new Map<Node, bigint>();
  readonly #early = new Set<Node>();
  #depth = 0;

  constructor(circuit: Circuit) {
    this.declared = new Set(circuit.nodes.filter(({ anonymous }) => !anonymous));
    this.#order = new Map(circuit.sections.map((section, index) => [section, index]));
    this.#readers = countReaders(circuit);
  }

  /** Whether the low `width` bits of a node can be written where they are used, without a name. */
  canInline(node: Node, width: number): boolean {
    const isOnlyUse = node.anonymous && this.#readers[node.index] === 1 && !this.declared.has(node);
    if (!isOnlyUse || this.#depth >= DEEPEST_INLINING) return false;
    return node.operation.op !== 'read' || (width === node.width && !isTap(node));
  }

  /** Writes a node inside another's text. */
  inline<Text>(write: () => Text): Text {
    this.#depth++;
    const text = write();
    this.#depth--;
    return text;
  }

  /** Notes that the text names a node, and reads some of its bits. */
  refer(node: Node, low = 0, width = node.width): void {
    const bits = ((1n << BigInt(width)) - 1n) << BigInt(low);
    this.#readBits.set(node, (this.#readBits.get(node) ?? 0n) | bits);
    this.declared.add(node);
    const position = (section?: Section): number => this.#order.get(section) ?? Infinity;
    if (position(this.section) < position(node.section)) this.#early.add(node);
  }

  /** Whether a section before the node's own refers to it. */
  isUsedEarly(node: Node): boolean {
    return this.#early.has(node);
  }

  /** The runs of a node's bits that nothing reads. */
  unreadBits(node: Node): { low: number; width: number }[] {
    const read = (this.#readBits.get(node) ?? 0n).toString(2).padStart(node.width, '0');
    return [...read.matchAll(/0+/g)].map(({ 0: run, index }) => ({
      low: node.width - index - run.length,
      width: run.length,
    }));
  }
}

/** How many places read each node, seen through wiring. */
function countReaders({ nodes, memories }: Circuit): number[] {
  const readers = nodes.map(() => 0);
  const count = (operands: readonly Node[], times: number): void => {
    for (const { index } of operands) readers[index] = (readers[index] ?? 0) + times;
  };
  for (const { storage } of memories) count(storageOperands(storage), 1);
  for (const node of nodes) if (!isWiring(node)) count(operandsOf(node.operation), 1);
  for (const node of nodes.toReversed()) {
    if (isWiring(node)) count(operandsOf(node.operation), readers[node.index] ?? 0);
  }
  return readers;
}
