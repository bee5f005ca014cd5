import { at, times } from '../lists.js';
import { wrapValue } from '../range.js';
import { evaluate } from './evaluate.js';
import { combinationalOperands } from './operands.js';
import type { Circuit, Memory, Node } from './types.js';

/** All that a circuit remembers. */
export interface State {
  register(node: Node): bigint;
  /** By address. */
  words(memory: Memory): readonly bigint[];
}

/**
 * Runs a circuit from power-up on steady inputs, with zeros in place of junk. Few signals change
 * while a core starts, so only their readers are computed again.
 */
export class SteadyRun implements State {
  readonly #circuit: Circuit;
  readonly #values: bigint[];
  readonly #words = new Map<Memory, bigint[]>();
  readonly #readers = new Map<Node | Memory, Node[]>();
  readonly #isStale: Uint8Array;
  readonly #valueOf = ({ index }: Node): bigint => this.#values[index] as bigint;

  /** Inputs that are not listed are low. */
  constructor(circuit: Circuit, inputs: ReadonlyMap<string, bigint>) {
    this.#circuit = circuit;
    this.#values = circuit.nodes.map(({ name, operation }) => {
      if (operation.op === 'input') return inputs.get(name) ?? 0n;
      return (operation.op === 'register' && operation.initial) || 0n;
    });
    for (const memory of circuit.memories) {
      const { storage, depth } = memory;
      const words = storage.kind === 'table' ? storage.words : storage.initial;
      this.#words.set(memory, words ? [...words] : times(depth, () => 0n));
    }
    for (const node of circuit.nodes) {
      const { operation } = node;
      const memories = operation.op === 'read' ? [operation.memory] : [];
      for (const source of [...combinationalOperands(operation), ...memories]) {
        if (!this.#readers.get(source)?.push(node)) this.#readers.set(source, [node]);
      }
    }
    this.#isStale = new Uint8Array(circuit.nodes.length).fill(1);
    this.#settle();
  }

  register(node: Node): bigint {
    return this.#valueOf(node);
  }

  words(memory: Memory): readonly bigint[] {
    return this.#words.get(memory) ?? [];
  }

  isHigh(node: Node | undefined): boolean {
    return node === undefined || this.#valueOf(node) === 1n;
  }

  clock(): void {
    const updates: [Node, bigint][] = [];
    for (const node of this.#circuit.nodes) {
      const { operation } = node;
      if (operation.op !== 'register') continue;
      const { reset, enable, next, initial = 0n } = operation;
      const isReset = reset !== undefined && this.isHigh(reset);
      if (!isReset && !this.isHigh(enable)) continue;
      const value = isReset ? initial : this.#valueOf(next);
      if (value !== this.#valueOf(node)) updates.push([node, wrapValue(value, node)]);
    }
    for (const memory of this.#circuit.memories) this.#write(memory);
    for (const [node, value] of updates) this.#set(node, value);
    this.#settle();
  }

  #write(memory: Memory): void {
    const { storage } = memory;
    const words = this.#words.get(memory) as bigint[];
    if (storage.kind === 'shift-register' && this.isHigh(storage.enable)) {
      words.unshift(this.#valueOf(storage.data));
      words.pop();
      this.#markReaders(memory);
    }
    for (const { address, data, enable } of storage.kind === 'ram' ? storage.writes : []) {
      const place = Number(this.#valueOf(address));
      if (!this.isHigh(enable) || place >= words.length) continue;
      words[place] = this.#valueOf(data);
      this.#markReaders(memory);
    }
  }

  #settle(): void {
    const isStale = this.#isStale;
    for (let index = isStale.indexOf(1); index >= 0; index = isStale.indexOf(1, index + 1)) {
      isStale[index] = 0;
      const node = at(this.#circuit.nodes, index);
      const { operation } = node;
      if (operation.op === 'input' || operation.op === 'register') continue;
      const value =
        operation.op === 'read'
          ? (this.words(operation.memory)[Number(this.#valueOf(operation.address))] ?? 0n)
          : evaluate(node, this.#valueOf);
      if (value !== this.#valueOf(node)) this.#set(node, value);
    }
  }

  #set(node: Node, value: bigint): void {
    this.#values[node.index] = value;
    this.#markReaders(node);
  }

  #markReaders(source: Node | Memory): void {
    for (const { index } of this.#readers.get(source) ?? []) this.#isStale[index] = 1;
  }
}
