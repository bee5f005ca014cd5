import { and, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from './counter.js';

/** A register that is high from after `set` until after `clear`. Setting wins, and reset clears it. */
export function setClearFlag(scope: Scope, name: string, set: Signal, clear: Signal): Signal {
  const flag = scope.declareRegister(name, unsigned(1), { reset: 0n });
  flag.drive(or(set, and(flag, not(clear))));
  return flag;
}

/** `valid`, without its first `count` pulses after reset. `name` is high once those are past. */
export function dropFirst(scope: Scope, name: string, valid: Signal, count: number): Signal {
  const isPast = scope.declareWire(name, unsigned(1));
  isPast.drive(counter(scope.when('drops', and(valid, not(isPast))), 'dropped', count + 1).isLast);
  return and(valid, isPast);
}
