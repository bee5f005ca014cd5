import { add, and, bit, bits, constant, mux, narrow, not, sum, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { bySlot, isSlot } from '../control/slots.js';

/** One piece of work on the words in a ring. A stride is how far on the newest word of the next piece lies. */
export interface RingJob {
  /** Set if the next channel follows. It starts at stop `again`. */
  readonly nextChannel?: { readonly again: number; readonly stride: number };
  /** To the next stop in the list, which follows otherwise, and after the last channel. */
  readonly stride: number;
}

export interface RingSchedule {
  readonly stops: readonly RingJob[];
  readonly channels: number;
  /** The newest word that the first stop needs, counting from the first that arrives. */
  readonly firstPlace: number;
  /** Where that first word is written. */
  readonly origin?: number;
  readonly placeBits: number;
  /** The most words that may have arrived beyond the cursor. */
  readonly mostBehind: number;
}

export interface Cursor {
  /** The newest word that this stop needs has arrived, on an earlier clock. */
  readonly isDue: Signal;
  readonly stop: Signal;
  /** Where that word lies. */
  readonly place: Signal;
}

/** Follows the words that arrive in a ring through a list of stops. It goes on to the next when `moves` is high. */
export function ringCursor(
  scope: Scope,
  itinerary: RingSchedule,
  arrives: Signal,
  moves: Signal,
): Cursor {
  const { stops, channels, firstPlace, origin = 0, placeBits, mostBehind } = itinerary;
  const moving = scope.when('moves_on', moves);
  const stopRange = { min: 0n, max: BigInt(stops.length - 1) };
  const stopRegister =
    stops.length > 1 ? moving.declareRegister('stop', stopRange, { reset: 0n }) : undefined;
  const stop = stopRegister ?? constant(0);
  const byStop = (name: string, valueOf: (stop: RingJob) => number | undefined): Signal =>
    scope.named(name, bySlot(scope, name, stop, stops.map(valueOf)));

  let [repeats, stride] = [constant(0), byStop('stride_to_stop', (each) => each.stride)];
  if (channels > 1) {
    const endsChannel = byStop('ends_channel', ({ nextChannel }) =>
      Number(nextChannel !== undefined),
    );
    const { isLast } = counter(moving.when('channel_ends', endsChannel), 'channel', channels);
    repeats = scope.wire('has_next_channel', and(endsChannel, not(isLast)));
    stride = scope.wire(
      'stride',
      mux(
        repeats,
        byStop('stride_to_channel', (each) => each.nextChannel?.stride),
        stride,
      ),
    );
  }
  if (stopRegister) {
    const following = mux(
      isSlot(stop, stops.length - 1),
      constant(0),
      narrow(add(stop, constant(1)), stopRange),
    );
    const staysPut = stops.every(({ nextChannel }, index) => nextChannel?.again === index);
    const again =
      staysPut || channels === 1 ? stop : byStop('first_stop', (each) => each.nextChannel?.again);
    stopRegister.drive(mux(repeats, again, following));
  }

  const place = moving.declareRegister('place', unsigned(placeBits), {
    reset: BigInt.asUintN(placeBits, BigInt(origin + firstPlace)),
  });
  place.drive(bits(add(place, stride), 0, placeBits));
  const farthest = Math.max(
    firstPlace,
    ...stops.map((each) => Math.max(each.stride, each.nextChannel?.stride ?? 0)),
  );
  const range = { min: BigInt(-mostBehind - 1), max: BigInt(farthest) };
  const ahead = scope.declareRegister('ahead', range, { reset: BigInt(firstPlace) });
  ahead.drive(
    narrow(sum([ahead, mux(moves, stride, constant(0)), { signal: arrives, negate: true }]), range),
  );
  return { isDue: scope.wire('is_due', bit(ahead, ahead.width - 1)), stop, place };
}
