import { constant, mux } from '@tapwright/core';
import type { Signal } from '@tapwright/core';

/** The index of the first flag that is high. */
export function firstHigh(flags: readonly Signal[], otherwise = flags.length): Signal {
  return flags.reduceRight(
    (later, flag, index) => mux(flag, constant(index), later),
    constant(otherwise),
  );
}
