import {
  add,
  bitLength,
  constant,
  constantValue,
  narrow,
  subtract,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Readable, Scope, Signal, Target } from '@tapwright/core';

/** The depth up to which a shift register is smaller than a RAM and its pointer. */
function deepestShiftRegister({ hasShiftRegisterLuts, hasLutRam }: Target): number {
  // Synthesis cascades at most four shift-register LUTs of 32 words.
  if (hasShiftRegisterLuts) return 128;
  // Flip-flops and a multiplexer lose early to LUT RAM, but a whole block RAM is dear.
  return hasLutRam ? 4 : 40;
}

/**
 * Makes delays that hold their last `depth` words, address 0 being the newest. They take a word on
 * each enabled clock of the scope, and have no reset. Each becomes shift-register LUTs, plain
 * registers, or a ring in RAM. Rings of one size share their pointer.
 */
export class AddressableDelays {
  readonly #scope: Scope;
  readonly #control: Scope;
  readonly #target: Target;
  readonly #pointers = new Map<number, { newest: Signal; next: Signal }>();

  constructor(scope: Scope, target: Target) {
    this.#scope = scope;
    this.#control = scope.section('Ring pointers', { role: 'control' });
    this.#target = target;
  }

  add(name: string, depth: number, data: Signal): Readable {
    if (depth <= deepestShiftRegister(this.#target))
      return this.#scope.shiftRegister(name, depth, data);
    const bits = bitLength(BigInt(depth - 1));
    const { newest, next } = this.#pointers.get(bits) ?? this.#addPointer(bits);
    const ram = this.#scope.ram(name, 2 ** bits, data.range);
    ram.write(next, data);
    return {
      read: (address) =>
        ram.read(this.#control.wire(`${name}_place`, wrap(add(newest, address), unsigned(bits)))),
    };
  }

  #addPointer(bits: number): { newest: Signal; next: Signal } {
    const name = `ring${2 ** bits}`;
    const newest = this.#control.declareRegister(`${name}_newest`, unsigned(bits), { reset: 0n });
    const next = this.#control.wire(
      `${name}_next`,
      wrap(subtract(newest, constant(1)), unsigned(bits)),
    );
    newest.drive(next);
    this.#pointers.set(bits, { newest, next });
    return { newest, next };
  }
}

/**
 * A register for the address of a delay. On shift-register LUTs no address bit may be constant, or
 * Yosys would see fixed chains and lose their enable. So it resets to the inverse of `usual`.
 */
export function addressRegister(
  scope: Scope,
  name: string,
  next: Signal,
  usual: number,
  depth: number,
  target: Target,
): Signal {
  if (!target.hasShiftRegisterLuts)
    return constantValue(next) === undefined ? scope.register(name, next) : next;
  const reset = BigInt.asUintN(bitLength(BigInt(depth - 1)), ~BigInt(usual));
  return narrow(scope.register(name, next, { reset }), { min: 0n, max: BigInt(depth - 1) });
}
