import { at } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { delayChain } from './delays.js';
import type { Delayed } from './delays.js';

/** Up to here, a delay is made of registers. */
const MOST_REGISTERS = 4;

/** Earlier values of signals along an axis whose neighbours are `distance` words apart: registers, line buffers or frame delays. */
export class LineDelays {
  readonly #scope: Scope;
  readonly #control: Scope;
  readonly #distance: number;
  readonly #moves = new Map<Signal, { moving: Scope; address?: Signal }>();
  readonly #chains = new Map<Signal, Delayed>();

  constructor(scope: Scope, distance: number) {
    this.#scope = scope.section(distance > MOST_REGISTERS ? 'Delay lines' : 'Delays');
    this.#control = scope.section('Address of the delay lines', { role: 'control' });
    this.#distance = distance;
  }

  /** Set if a delay is so cheap that a wider word makes no odds. */
  get isShort(): boolean {
    return this.#distance <= MOST_REGISTERS;
  }

  /** The signal some places earlier, on the clocks on which `valid` is high. */
  of(name: string, signal: Signal, valid: Signal): Delayed {
    const chain = this.#chains.get(signal) ?? this.#chainOf(name, signal, valid);
    this.#chains.set(signal, chain);
    return chain;
  }

  #chainOf(name: string, signal: Signal, valid: Signal): Delayed {
    const moves = this.#moves.get(valid) ?? { moving: this.#scope.when('delays_move', valid) };
    this.#moves.set(valid, moves);
    const { moving } = moves;
    if (this.isShort) {
      const chain = delayChain(moving, name, signal);
      return (places) => chain(places * this.#distance);
    }
    // The RAM's own output register is the last word of the delay.
    const depth = this.#distance - 1;
    const lines = [signal];
    return (places) => {
      while (lines.length <= places) {
        moves.address ??= counter(this.#control.enabledLike(moving), 'delay_address', depth).index;
        const ram = moving.ram(`${name}_line${lines.length}`, depth, signal.range);
        ram.write(moves.address, at(lines, -1));
        lines.push(moving.register(`${name}_back${lines.length}`, ram.read(moves.address)));
      }
      return at(lines, places);
    };
  }
}
