import { laneSlots, PORTS, Random, unpackLanes } from '@tapwright/core';
import type { Beat, LaneSlot, Stream } from '@tapwright/core';
import { ProtocolError } from './protocol-error.js';
import type { Simulator } from './simulator.js';

const READY_CHANCE = 0.7;

/** Takes the requests of a core that reads a memory, with a stall now and then. */
export class AddressSink {
  taken: Beat[] = [];
  readonly #simulator: Simulator;
  readonly #slots: readonly LaneSlot[];
  readonly #random = new Random(4);
  #isReady = false;
  #waiting?: bigint;

  constructor(simulator: Simulator, stream: Stream) {
    this.#simulator = simulator;
    this.#slots = laneSlots(stream);
  }

  reset(): void {
    this.taken = [];
    this.#waiting = undefined;
  }

  /** Call it before a clock. */
  prepare(neverStalls: boolean): void {
    this.#isReady = neverStalls || this.#random.chance(READY_CHANCE);
    this.#simulator.set(PORTS.address.ready, Number(this.#isReady));
  }

  /** Call it after a clock. Returns whether a request was taken. */
  observe(): boolean {
    const { valid, data, last } = PORTS.address;
    const offer = this.#simulator.get(valid) === 1n ? this.#simulator.get(data) : undefined;
    if (this.#waiting !== undefined && offer !== this.#waiting) {
      throw new ProtocolError(`Request ${this.taken.length} changed before it was taken.`);
    }
    this.#waiting = this.#isReady ? undefined : offer;
    if (offer === undefined || !this.#isReady) return false;
    this.taken.push({
      lanes: unpackLanes(this.#slots, offer),
      last: this.#simulator.get(last) === 1n,
    });
    return true;
  }
}
