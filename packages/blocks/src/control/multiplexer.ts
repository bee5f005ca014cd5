import { at, bits, chunks, constant, mux, narrow, select } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** A four-way choice is one six-input LUT, and one line of HDL. */
const SELECTOR_BITS = 2;
const WAYS = 2 ** SELECTOR_BITS;

/** `choices[selector]` as a tree of small multiplexers, each named after the choices that it spans. */
export function multiplexer(
  scope: Scope,
  name: string,
  selector: Signal,
  choices: readonly Signal[],
): Signal {
  let level = choices;
  for (let offset = 0; ; offset += SELECTOR_BITS) {
    const span = 2 ** (offset + SELECTOR_BITS);
    const digit = bits(selector, offset, SELECTOR_BITS);
    const among = (group: readonly Signal[]): Signal =>
      group.length === 1
        ? at(group, 0)
        : select(narrow(digit, { min: 0n, max: BigInt(group.length - 1) }), group);
    if (level.length <= WAYS) return among(level);
    level = chunks(level, WAYS).map((group, index) => {
      const last = Math.min((index + 1) * span, choices.length) - 1;
      return scope.named(`${name}_${index * span}to${last}`, among(group));
    });
  }
}

/** The index of the first flag that is high. */
export function firstHigh(flags: readonly Signal[], otherwise = flags.length): Signal {
  return flags.reduceRight(
    (later, flag, index) => mux(flag, constant(index), later),
    constant(otherwise),
  );
}
