import { InputError, times } from '@tapwright/core';

const MOST_CELLS = 2 ** 22;

/** Which registers are occupied in which slots of the period, when all iterations are alike. */
export class Cells {
  readonly #registers: readonly number[];
  readonly #period: number;
  readonly #occupied: Uint8Array;

  constructor(registers: number, period: number) {
    if (registers * period > MOST_CELLS) {
      throw new InputError(
        `${registers} registers over ${period} cycles are more than ${MOST_CELLS} cells. ` +
          'Use static allocation, which needs no such table.',
      );
    }
    this.#registers = times(registers, (register) => register);
    this.#period = period;
    this.#occupied = new Uint8Array(registers * period);
  }

  /** A register beyond the last is never free. */
  isFree(register: number, cycle: number): boolean {
    return this.#occupied[this.#indexOf(register, cycle)] === 0;
  }

  occupy(register: number, cycle: number): void {
    this.#occupied[this.#indexOf(register, cycle)] = 1;
  }

  /** The lowest first. */
  freeIn(cycle: number): number[] {
    return this.#registers.filter((register) => this.isFree(register, cycle));
  }

  /** For how many cycles from this one a register is free. */
  freeRun(register: number, cycle: number): number {
    let run = 0;
    while (run < this.#period && this.isFree(register, cycle + run)) run++;
    return run;
  }

  #indexOf(register: number, cycle: number): number {
    return register * this.#period + (cycle % this.#period);
  }
}
