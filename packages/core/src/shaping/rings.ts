import { add, bits, concat, constant, equal, mux, narrow, wrap } from '../ir/operators.js';
import type { Scope } from '../ir/scope.js';
import type { Signal } from '../ir/types.js';
import { laneSlots } from '../streams.js';
import type { Stream } from '../streams.js';

export interface Pointer {
  readonly place: Signal;
  /** Where it will be on the next clock. */
  readonly next: Signal;
}

/** A place in a ring of words, from 0 after reset. */
export function pointer(scope: Scope, name: string, depth: number, moves: Signal): Pointer {
  const range = { min: 0n, max: BigInt(depth - 1) };
  const place = scope.when(`${name}_moves`, moves).declareRegister(name, range, { reset: 0n });
  const increased = add(place, constant(1));
  const following =
    depth === 2 ** place.width
      ? bits(increased, 0, place.width)
      : mux(equal(place, constant(range.max)), constant(0), narrow(increased, range));
  place.drive(following);
  return { place, next: mux(moves, following, place) };
}

/** A `tdata` word after some storage, which is spared its padding. */
export function storedData(data: Signal, stream: Stream, store: (lanes: Signal) => Signal): Signal {
  const slots = laneSlots(stream);
  const lanes = store(concat(slots.map(({ lane, offset }) => bits(data, offset, lane.width))));
  let end = 0;
  return concat(
    slots.map(({ lane, padded }) => {
      end += lane.width;
      return bits(wrap(bits(lanes, end - lane.width, lane.width), lane), 0, padded.width);
    }),
  );
}
