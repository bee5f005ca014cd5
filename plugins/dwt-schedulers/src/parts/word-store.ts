import { isSlot, multiplexer } from '@tapwright/blocks/control';
import { and, constant, mux, narrow, times } from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';

export interface WordStore {
  read(address: Signal): Signal;
  /** Call it exactly once. */
  write(address: Signal, value: Signal, when: Signal): void;
}

/** A few words, such as one for each level. Addresses beyond them read junk, and must not be written. */
export function wordStore(
  scope: Scope,
  name: string,
  depth: number,
  range: Range,
  inRegisters = false,
): WordStore {
  const within = (address: Signal): Signal =>
    depth === 1 ? constant(0) : narrow(address, { min: 0n, max: BigInt(depth - 1) });
  if (depth > 1 && !inRegisters) {
    const ram = scope.ram(name, depth, range);
    return {
      read: (address) => ram.read(within(address)),
      write: (address, value, when) => ram.write(within(address), value, when),
    };
  }

  const words = times(depth, (index) =>
    scope.declareRegister(depth === 1 ? name : `${name}_${index}`, range),
  );
  return {
    read: (address) => multiplexer(scope, name, within(address), words),
    write(address, value, when) {
      const [writes, data] = [scope.named(`${name}_write`, when), scope.named(`${name}_in`, value)];
      words.forEach((word, index) =>
        word.drive(mux(and(writes, isSlot(within(address), index)), data, word)),
      );
    },
  };
}
