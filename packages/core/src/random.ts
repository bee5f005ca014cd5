import { bitLength } from './integers.js';
import { at } from './lists.js';
import type { Range } from './range.js';

/** Seeded pseudo-random numbers. They end up in test benches, so the sequence is fixed here. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** 32 random bits: a Weyl sequence through MurmurHash3's finaliser. */
  word(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  chance(probability: number): boolean {
    return this.word() < probability * 2 ** 32;
  }

  /** An integer from `min` to `max`, both included. */
  integer(min: number, max: number): number {
    return min + Math.floor((this.word() / 2 ** 32) * (max - min + 1));
  }

  within({ min, max }: Range): bigint {
    const count = max - min + 1n;
    let value = 0n;
    // The spare word makes the bias of the remainder negligible.
    for (let needed = bitLength(count) + 32; needed > 0; needed -= 32) {
      value = (value << 32n) | BigInt(this.word());
    }
    return min + (value % count);
  }

  pick<T>(choices: readonly T[]): T {
    return at(choices, this.integer(0, choices.length - 1));
  }
}
