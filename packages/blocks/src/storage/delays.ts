import {
  at,
  bit,
  bitLength,
  bits,
  concat,
  constant,
  constantValue,
  not,
  signed,
  subtract,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { RegisterOptions, Scope, Signal } from '@tapwright/core';

/** A signal as it was a number of enabled clocks ago. */
export type Delayed = (clocks: number) => Signal;

/** A chain of registers, `name_d1` onwards, that grows as far as it is tapped. */
export function delayChain(
  scope: Scope,
  name: string,
  signal: Signal,
  options?: RegisterOptions,
): Delayed {
  if (constantValue(signal) !== undefined && options === undefined) return () => signal;
  const stages = [signal];
  return (clocks) => {
    while (stages.length <= clocks) {
      stages.push(scope.register(`${name}_d${stages.length}`, at(stages, -1), options));
    }
    return at(stages, clocks);
  };
}

/**
 * The newest samples, `name0` being the last one taken, and zeros after reset. Give it a scope that
 * is enabled when a sample arrives.
 */
export function sampleHistory(
  scope: Scope,
  name: string,
  sample: Signal,
  length: number,
): Signal[] {
  const history: Signal[] = [];
  for (let age = 0; age < length; age++) {
    history.push(scope.register(`${name}${age}`, history.at(-1) ?? sample, { reset: 0n }));
  }
  return history;
}

/** High for the first `clocks` enabled clocks after reset, to clear storage that has no reset. */
export function flushTimer(scope: Scope, clocks: number): Signal {
  // Counting down past zero makes the sign bit the flag, with no comparison.
  const format = signed(bitLength(BigInt(clocks - 1)) + 1);
  const flushing = scope.declareWire('flushing', unsigned(1));
  const remaining = scope
    .when('flush_step', flushing)
    .declareRegister('flush_remaining', format, { reset: BigInt(clocks - 1) });
  remaining.drive(wrap(subtract(remaining, constant(1)), format));
  flushing.drive(not(bit(remaining, format.width - 1)));
  return flushing;
}

/** A shift register that holds the last `count` digits, the oldest lowest. */
export function collectDigits(
  scope: Scope,
  name: string,
  digit: Signal,
  count: number,
  options?: RegisterOptions,
): Signal {
  const width = digit.width * count;
  const collected = scope.declareRegister(name, unsigned(width), options);
  collected.drive(
    count > 1 ? concat([bits(collected, digit.width, width - digit.width), digit]) : digit,
  );
  return collected;
}
