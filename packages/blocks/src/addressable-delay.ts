import { add, bitLength, constant, subtract, unsigned, wrap } from '@tapwright/core';
import type { Readable, Scope, Signal, Target } from '@tapwright/core';

/** Synthesis cascades at most four shift-register LUTs of 32 words. */
const DEEPEST_IN_LUTS = 128;
/** Up to this depth, registers and a multiplexer are smaller than a RAM and its pointer. */
const DEEPEST_IN_REGISTERS = 4;

/**
 * The last `depth` words, address 0 being the newest. It takes a word on each enabled clock of its
 * scope, and has no reset. It becomes shift-register LUTs where the target has them, else a ring in RAM.
 */
export function addressableDelay(
  scope: Scope,
  name: string,
  depth: number,
  data: Signal,
  target: Target,
): Readable {
  if (depth <= (target.hasShiftRegisterLuts ? DEEPEST_IN_LUTS : DEEPEST_IN_REGISTERS)) {
    return scope.shiftRegister(name, depth, data);
  }
  const format = unsigned(bitLength(BigInt(depth - 1)));
  const ram = scope.ram(name, 2 ** format.width, data.range);
  const newest = scope.declareRegister(`${name}_newest`, format, { reset: 0n });
  const next = scope.wire(`${name}_next`, wrap(subtract(newest, constant(1)), format));
  newest.drive(next);
  ram.write(next, data);
  return { read: (address) => ram.read(wrap(add(newest, address), format)) };
}
