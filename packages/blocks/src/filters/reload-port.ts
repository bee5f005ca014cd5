import { and, at, mux, not, or, PORTS, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { isSlot, slotCounter } from '../slots.js';
import type { Stage } from '../stream-core.js';

/** The two channels by which new taps arrive and are applied. */
export interface ReloadPort {
  readonly word: Signal;
  readonly isWordTaken: Signal;
  /** The tap that the word is for. */
  readonly tap: Signal;
  /** The last word of a whole filter is taken. */
  readonly completes: Signal;
  /** The filter that came last is to apply from the next clock on. */
  readonly applies: Signal;
  readonly ready: Readonly<Record<'reload' | 'config', Signal>>;
  readonly events: Readonly<Record<string, Signal>>;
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
  const isWordTaken = scope.named('reload_taken', and(reload.valid, ready.reload));
  const endsEarly = reload.last as Signal;
  const isLastTap = scope.declareWire('is_last_tap', unsigned(1));
  const tap = slotCounter(
    scope.when('reload_counts', isWordTaken),
    'reload_tap',
    taps,
    or(isLastTap, endsEarly),
  );
  isLastTap.drive(isSlot(tap, taps - 1));

  const applies = scope.wire('reload_applies', and(config.valid, ready.config, isWaiting));
  isWaiting.drive(mux(isWordTaken, isLastTap, and(isWaiting, not(applies))));
  return {
    word: at(reload.lanes, 0),
    isWordTaken,
    tap,
    completes: scope.wire('reload_completes', and(isWordTaken, isLastTap)),
    applies,
    ready,
    events: {
      [PORTS.unexpectedReloadLast]: and(isWordTaken, endsEarly, not(isLastTap)),
      [PORTS.missingReloadLast]: and(isWordTaken, not(endsEarly), isLastTap),
    },
  };
}

/**
 * Taps in registers. New ones gather in a shift register of their own, and each is copied when its
 * scope in `applying` is enabled.
 */
export function tapRegisters(
  scope: Scope,
  port: ReloadPort,
  initial: readonly bigint[],
  applying: (tap: number) => Scope,
): Signal[] {
  const arriving = scope.when('reload_shifts', port.isWordTaken);
  let word = port.word;
  return [...initial.keys()]
    .reverse()
    .map((tap) => {
      word = arriving.register(`next_h${tap}`, word);
      return scope
        .enabledLike(applying(tap))
        .register(`h${tap}`, word, { reset: at(initial, tap) });
    })
    .reverse();
}
