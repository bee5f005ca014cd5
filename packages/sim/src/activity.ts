import { at, times } from '@tapwright/core';
import type { Activity, Format, Memory, Node } from '@tapwright/core';
import type { Simulator } from './simulator.js';

function differingBits(before: bigint, after: bigint, { width }: Format): number {
  let count = 0;
  for (let rest = BigInt.asUintN(width, before ^ after); rest !== 0n; rest &= rest - 1n) count++;
  return count;
}

/** Counts the writes and toggles in a running circuit's datapath. Call `observe` on every clock. */
export class ActivityCounter {
  readonly #simulator: Simulator;
  readonly #observers: readonly (() => void)[];
  #writes = 0;
  #toggles = 0;

  constructor(simulator: Simulator) {
    this.#simulator = simulator;
    const { nodes, memories } = simulator.circuit;
    const inDatapath = ({ section }: Node | Memory): boolean => section.role === 'datapath';
    this.#observers = [
      ...nodes.filter(inDatapath).flatMap((node) => this.#registerObservers(node)),
      ...memories.filter(inDatapath).flatMap((memory) => this.#memoryObservers(memory)),
    ];
  }

  get totals(): Activity {
    return { writes: this.#writes, toggles: this.#toggles };
  }

  /** Looks at the settled signals, before the edge. */
  observe(): void {
    for (const observer of this.#observers) observer();
  }

  #isHigh(enable: Node | undefined): boolean {
    return !enable || this.#simulator.peek(enable) !== 0n;
  }

  /** What a register took shows only on the clock after its write. */
  #registerObservers(node: Node): (() => void)[] {
    const { operation } = node;
    if (operation.op !== 'register') return [];
    let replaced: bigint | undefined;
    const observer = (): void => {
      const isWritten = this.#isHigh(operation.enable);
      if (!isWritten && replaced === undefined) return;
      const value = this.#simulator.peek(node);
      if (replaced !== undefined) this.#toggles += differingBits(replaced, value, node);
      replaced = isWritten ? value : undefined;
      this.#writes += Number(isWritten);
    };
    return [observer];
  }

  /** Memories are followed on copies, which start as zeros. */
  #memoryObservers(memory: Memory): (() => void)[] {
    const { storage, depth } = memory;
    if (storage.kind === 'table') return [];
    const words = times(depth, () => 0n);
    const write = (address: number, word: bigint): void => {
      this.#toggles += differingBits(words[address] ?? 0n, word, memory);
      this.#writes++;
      words[address] = word;
    };
    const simulator = this.#simulator;
    if (storage.kind === 'ram') {
      return storage.writes.map(({ address, data, enable }) => () => {
        if (this.#isHigh(enable)) write(Number(simulator.peek(address)), simulator.peek(data));
      });
    }
    const shift = (): void => {
      if (!this.#isHigh(storage.enable)) return;
      for (let stage = depth - 1; stage > 0; stage--) write(stage, at(words, stage - 1));
      write(0, simulator.peek(storage.data));
    };
    return [shift];
  }
}
