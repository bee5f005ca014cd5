import {
  BAND_TAG_BITS,
  bit,
  concat,
  constant,
  mux,
  narrow,
  or,
  rangeOf,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Format, OutputRule, Scope, Signal } from '@tapwright/core';
import { roundAndLimit } from '../arithmetic/rounding.js';

/** A word of a forward transform as it leaves the core. */
export function roundedBand(
  scope: Scope,
  word: Signal,
  { output, band }: { readonly output: OutputRule; readonly band: Format },
): Signal {
  return narrow(roundAndLimit(scope, word, output), rangeOf(band));
}

/** `valueOf` the level, from 0, whose coefficient lies at this position: the first that has it in a high band. */
export function byLevelAt(
  x: Signal,
  y: Signal,
  levels: number,
  valueOf: (level: number) => Signal,
): Signal {
  return times(levels - 1, (level) => level).reduceRight(
    (deeper, level) => mux(or(bit(x, level), bit(y, level)), valueOf(level), deeper),
    valueOf(levels - 1),
  );
}

export function tagAt(x: Signal, y: Signal, levels: number): Signal {
  return byLevelAt(x, y, levels, (level) =>
    concat([bit(x, level), bit(y, level), wrap(constant(level + 1), unsigned(BAND_TAG_BITS - 2))]),
  );
}
