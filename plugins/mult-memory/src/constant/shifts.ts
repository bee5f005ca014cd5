import { repeated } from '@tapwright/blocks/arithmetic';
import { firstHigh } from '@tapwright/blocks/control';
import { bit, bits, concat, constant, mux, select, shiftLeft, times, wrap } from '@tapwright/core';
import type { Format, Scope, Signal } from '@tapwright/core';

/** The zeros below a word's lowest one. A word of zeros counts as if its top bit were set. */
export function countTrailingZeros(word: Signal): Signal {
  return firstHigh(times(word.width - 1, (place) => bit(word, place)));
}

/** The bits above a word's lowest one, which is at `places`. `fill` enters from the top. */
export function aboveLowestOne(word: Signal, places: Signal, fill = constant(0)): Signal {
  const width = word.width - 1;
  if (width === 0) return constant(0);
  const filled = concat([word, repeated(fill, width)]);
  return select(
    places,
    times(word.width, (place) => bits(filled, place + 1, width)),
  );
}

/** A logarithmic shifter: a row of two-way multiplexers for each bit of `places`. */
export function shiftLeftBy(
  scope: Scope,
  name: string,
  word: Signal,
  places: Signal,
  format: Format,
): Signal {
  const stages = places.range.max === 0n ? 0 : places.width;
  return times(stages, (stage) => stage).reduce(
    (value, stage) =>
      scope.wire(
        `${name}_by${2 ** stage}`,
        mux(bit(places, stage), wrap(shiftLeft(value, 2 ** stage), format), value),
      ),
    wrap(word, format),
  );
}
