import { and, at, mux, not, or, PORTS, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { isSlot, slotCounter } from '../control/slots.js';
import type { Stage } from '../stream/ports.js';

/** New taps as they arrive, one word each. */
export interface ReloadWords {
  readonly word: Signal;
  readonly isWordTaken: Signal;
  /** The tap that the word is for. */
  readonly tap: Signal;
  readonly isLastTap: Signal;
  readonly events: Readonly<Record<string, Signal>>;
}

/** The two channels by which new taps arrive and are applied. */
export interface ReloadPort extends ReloadWords {
  /** The last word of a whole filter is taken. */
  readonly completes: Signal;
  /** The filter that came last is to apply from the next clock on. */
  readonly applies: Signal;
  readonly ready: Readonly<Record<'reload' | 'config', Signal>>;
}

export interface ReloadChannels {
  readonly reload: Stage;
  readonly config: Stage;
  readonly taps: number;
  /** Tables are being written, so that both channels must wait. */
  readonly isLoading: Signal;
  /** No sample will be part-way through on the next clock. */
  readonly isBetweenSamples: Signal;
}

/** The words of packets of one length, as they are taken. */
export interface PacketWords {
  readonly isTaken: Signal;
  readonly place: Signal;
  readonly isLast: Signal;
  /** The two ways in which the `tlast` of a word that is taken can be wrong. */
  readonly endsEarly: Signal;
  readonly lacksEnd: Signal;
}

/** An early `tlast` starts the count again. */
export function packetWords(
  scope: Scope,
  [name, word]: readonly [channel: string, word: string],
  channel: Stage,
  ready: Signal,
  length: number,
): PacketWords {
  const isTaken = scope.named(`${name}_taken`, and(channel.valid, ready));
  const hasLast = channel.last as Signal;
  const isLast = scope.declareWire(`is_last_${word}`, unsigned(1));
  const counting = scope.when(`${name}_counts`, isTaken);
  const place = slotCounter(counting, `${name}_${word}`, length, or(isLast, hasLast));
  isLast.drive(isSlot(place, length - 1));
  return {
    isTaken,
    place,
    isLast,
    endsEarly: and(isTaken, hasLast, not(isLast)),
    lacksEnd: and(isTaken, not(hasLast), isLast),
  };
}

/** Counts the words of a filter as they are taken. */
export function reloadWords(scope: Scope, reload: Stage, ready: Signal, taps: number): ReloadWords {
  const words = packetWords(scope, ['reload', 'tap'], reload, ready, taps);
  return {
    word: at(reload.lanes, 0),
    isWordTaken: words.isTaken,
    tap: words.place,
    isLastTap: words.isLast,
    events: {
      [PORTS.unexpectedReloadLast]: words.endsEarly,
      [PORTS.missingReloadLast]: words.lacksEnd,
    },
  };
}

export function reloadPort(scope: Scope, channels: ReloadChannels): ReloadPort {
  const { reload, config, taps, isLoading, isBetweenSamples } = channels;
  const isWaiting = scope.declareRegister('is_reload_waiting', unsigned(1), { reset: 0n });
  // The two never meet on one clock: a filter that waits is applied before the next one arrives.
  const ready = {
    reload: scope.wire('can_reload', and(not(isLoading), not(and(isWaiting, config.valid)))),
    config: scope.wire(
      'can_apply',
      and(isBetweenSamples, not(isLoading), or(isWaiting, not(reload.valid))),
    ),
  };
  const words = reloadWords(scope, reload, ready.reload, taps);
  const { isWordTaken, isLastTap } = words;
  const applies = scope.wire('reload_applies', and(config.valid, ready.config, isWaiting));
  isWaiting.drive(mux(isWordTaken, isLastTap, and(isWaiting, not(applies))));
  const completes = scope.wire('reload_completes', and(isWordTaken, isLastTap));
  return { ...words, completes, applies, ready };
}

/**
 * Taps in registers. New ones gather in a shift register of their own, and each is copied when its
 * scope in `applying` is enabled.
 */
export function tapRegisters(
  scope: Scope,
  port: ReloadWords,
  initial: readonly bigint[],
  applying: (tap: number) => Scope,
  nameOf = (tap: number): string => `h${tap}`,
): Signal[] {
  const arriving = scope.when('reload_shifts', port.isWordTaken);
  let word = port.word;
  return [...initial.keys()]
    .reverse()
    .map((tap) => {
      word = arriving.register(`next_${nameOf(tap)}`, word);
      return scope
        .enabledLike(applying(tap))
        .register(nameOf(tap), word, { reset: at(initial, tap) });
    })
    .reverse();
}
