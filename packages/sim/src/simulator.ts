import { at, CircuitError, Random, rangeOf, times, wrapValue } from '@tapwright/core';
import type { Circuit, Node } from '@tapwright/core';
import { LIMB_BITS, LIMB_BYTES, limbCount } from './compile/layout.js';
import type { Layout, Slot } from './compile/layout.js';
import { compileProgram } from './compile/program.js';

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly settle: () => void;
  readonly tick: () => void;
  readonly all: () => void;
}

/** A running circuit. Each clock is: `set` the inputs, `settle`, `get` what you need, `tick`. */
export class Simulator {
  readonly circuit: Circuit;
  /** Evaluates the logic for the present inputs and state. */
  readonly settle: () => void;
  /** A rising clock edge, on the values that `settle` left. */
  readonly tick: () => void;
  /** Both in one call. The output ports then still show what they did before the edge. */
  readonly cycle: () => void;
  /** The whole state as 32-bit words, for drivers that cannot afford a `bigint` on each clock. */
  readonly words: Int32Array;

  readonly #limbs: BigUint64Array;
  readonly #layout: Layout;
  readonly #nodes: ReadonlyMap<string, Node>;

  /** Compiles a circuit and powers it up. */
  static async compile(circuit: Circuit): Promise<Simulator> {
    const { bytes, layout } = compileProgram(circuit);
    const { instance } = await WebAssembly.instantiate(bytes);
    return new Simulator(circuit, layout, instance.exports as unknown as Exports);
  }

  /** The same at once, for code that cannot wait. A browser allows that only in a worker. */
  static compileNow(circuit: Circuit): Simulator {
    const { bytes, layout } = compileProgram(circuit);
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    return new Simulator(circuit, layout, instance.exports as unknown as Exports);
  }

  private constructor(circuit: Circuit, layout: Layout, { memory, settle, tick, all }: Exports) {
    this.circuit = circuit;
    this.settle = settle;
    this.tick = tick;
    this.cycle = all;
    this.words = new Int32Array(memory.buffer);
    this.#limbs = new BigUint64Array(memory.buffer);
    this.#layout = layout;
    this.#nodes = new Map(
      circuit.nodes.filter(({ anonymous }) => !anonymous).map((node) => [node.name, node]),
    );
    this.powerUp();
  }

  /** Starts afresh. State without an initial value gets seeded junk, so relying on it shows. */
  powerUp(seed = 1): void {
    const random = new Random(seed);
    for (const node of this.circuit.nodes) {
      const { operation } = node;
      const slot = this.#layout.slot(node);
      if (operation.op === 'input') this.#write(slot, 0n);
      if (operation.op === 'constant') this.#write(slot, operation.value);
      if (operation.op === 'register') {
        this.#write(slot, operation.initial ?? random.within(rangeOf(node)));
      }
    }
    const filled = new Set<number>();
    for (const memory of this.circuit.memories) {
      const { storage, width, signed } = memory;
      const { address, wordBytes, head } = this.#layout.bank(memory);
      if (filled.has(address)) continue;
      filled.add(address);
      const words = storage.kind === 'table' ? storage.words : storage.initial;
      if (storage.kind === 'shift-register') this.#limbs[head / LIMB_BYTES] = 0n;
      for (let index = 0; index < memory.depth; index++) {
        const word = words ? at(words, index) : random.within(rangeOf(memory));
        this.#write({ address: address + index * wordBytes, width, signed }, word);
      }
    }
  }

  has(name: string): boolean {
    return this.#nodes.has(name);
  }

  /** Drives an input port. */
  set(name: string, value: bigint | number): void {
    const node = this.#node(name);
    if (node.operation.op !== 'input') throw new CircuitError(`${name} is not an input port.`);
    this.#write(this.#layout.slot(node), BigInt(value));
  }

  /** The value of any named signal. */
  get(name: string): bigint {
    return this.peek(this.#node(name));
  }

  /** The value of a named node, of a register's enable or reset, or of what writes a memory. */
  peek(node: Node): bigint {
    return this.#read(this.#layout.slot(node));
  }

  /** What a RAM holds, by address. */
  contents(name: string): bigint[] {
    const memory = this.circuit.memories.find((each) => each.name === name);
    if (memory?.storage.kind !== 'ram') {
      throw new CircuitError(`${this.circuit.name} has no RAM named ${name}.`);
    }
    const { width, signed, depth } = memory;
    const { address, wordBytes } = this.#layout.bank(memory);
    return times(depth, (index) =>
      this.#read({ address: address + index * wordBytes, width, signed }),
    );
  }

  /** Where a signal lies in `words`, its lowest word first. */
  locate(name: string): { index: number; width: number } {
    const { address, width } = this.#layout.slot(this.#node(name));
    return { index: address / this.words.BYTES_PER_ELEMENT, width };
  }

  #node(name: string): Node {
    const node = this.#nodes.get(name);
    if (!node) throw new CircuitError(`${this.circuit.name} has no signal named ${name}.`);
    return node;
  }

  #read(slot: Slot): bigint {
    const first = slot.address / LIMB_BYTES;
    let value = 0n;
    for (let index = limbCount(slot) - 1; index >= 0; index--) {
      value = (value << BigInt(LIMB_BITS)) | at(this.#limbs, first + index);
    }
    return wrapValue(value, slot);
  }

  #write(slot: Slot, value: bigint): void {
    const wrapped = wrapValue(value, slot);
    for (let index = 0; index < limbCount(slot); index++) {
      this.#limbs[slot.address / LIMB_BYTES + index] = wrapped >> BigInt(index * LIMB_BITS);
    }
  }
}
