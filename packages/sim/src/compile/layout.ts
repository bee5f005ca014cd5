import { at, bitLength } from '@tapwright/core';
import type { Circuit, Format, Memory, Node } from '@tapwright/core';
import type { Code } from './wasm.js';

export const LIMB_BITS = 64;
export const LIMB_BYTES = 8;

/** A value in the simulator's memory: 64-bit limbs, the lowest first, the top one extended. */
export interface Slot extends Format {
  readonly address: number;
  /** Set for constants, which the compiled code holds as literals. */
  readonly value?: bigint;
  /** Set for a value of one limb that is never stored, but computed where it is used. */
  readonly code?: Code;
}

/** The words of a memory. There is a power of two of them, so that any address is safe. */
export interface Bank {
  readonly address: number;
  readonly words: number;
  readonly wordBytes: number;
  /** For a shift register, which is kept as a ring: the address of the index of its newest word. */
  readonly head: number;
}

export function limbCount({ width }: Pick<Format, 'width'>): number {
  return Math.ceil(width / LIMB_BITS);
}

/** Where each node and memory of a circuit lives. */
export class Layout {
  #bytes = 0;
  readonly #slots: Slot[] = [];
  readonly #banks = new Map<Memory | readonly bigint[], Bank>();

  readonly #outputs: ReadonlySet<Node>;

  constructor(circuit: Circuit) {
    this.#outputs = new Set(circuit.outputs);
    for (const node of circuit.nodes) {
      const { operation } = node;
      const original = this.copiedFrom(node);
      if (original) this.#slots.push(this.slot(original));
      else if (operation.op !== 'constant') this.#slots.push(this.allocate(node));
      else this.#slots.push({ ...this.allocate(node), value: operation.value });
    }
  }

  get bytes(): number {
    return this.#bytes;
  }

  slot(node: Node): Slot {
    return at(this.#slots, node.index);
  }

  /**
   * The node that this one merely renames, so that it shares its slot and needs no code. An output
   * has a slot of its own, which a clock edge leaves as it was.
   */
  copiedFrom(node: Node): Node | undefined {
    const { operation, width, signed } = node;
    if (operation.op !== 'slice' || operation.offset !== 0 || this.#outputs.has(node))
      return undefined;
    const { source } = operation;
    return source.width === width && source.signed === signed ? source : undefined;
  }

  bank(memory: Memory): Bank {
    // Copies of a table share their words.
    const key = memory.storage.kind === 'table' ? memory.storage.words : memory;
    let bank = this.#banks.get(key);
    if (!bank) {
      const words = 2 ** bitLength(BigInt(memory.depth - 1));
      const wordBytes = limbCount(memory) * LIMB_BYTES;
      const head = this.#reserve(LIMB_BYTES);
      bank = { address: this.#reserve(words * wordBytes), words, wordBytes, head };
      this.#banks.set(key, bank);
    }
    return bank;
  }

  allocate({ width, signed }: Format): Slot {
    return { width, signed, address: this.#reserve(limbCount({ width }) * LIMB_BYTES) };
  }

  #reserve(bytes: number): number {
    this.#bytes += bytes;
    return this.#bytes - bytes;
  }
}
