import { and, constant, equal, mux, PORTS } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { multiplexer } from '../control/multiplexer.js';
import { isSlot } from '../control/slots.js';
import type { Stage } from '../stream/ports.js';
import type { FilterShape } from './branches.js';
import { packetWords } from './reload-port.js';

export interface ChosenSets {
  /** For a sample that is taken on this clock. */
  readonly set: Signal;
  readonly events: Readonly<Record<string, Signal>>;
}

/** The config channel, with `valid` high on its transfers, and the set that each names. */
export interface SetChoice {
  readonly config: Stage;
  readonly named: Signal;
  /** That of the sample on offer. */
  readonly channel?: Signal;
}

/** Remembers the set in force: one for all the channels, or one for each. */
export function chosenSets(
  scope: Scope,
  { channelSets }: FilterShape,
  { config, named, channel = constant(0) }: SetChoice,
): ChosenSets {
  if (!channelSets) {
    const held = scope.declareRegister('set', named.range, { reset: 0n });
    const set = scope.wire('set_in_force', mux(config.valid, named, held));
    held.drive(set);
    return { set, events: {} };
  }
  const words = packetWords(scope, ['config', 'channel'], config, constant(1), channelSets.length);
  const held = channelSets.map((first, index) => {
    const loading = scope.when(
      `sets_channel${index}`,
      and(config.valid, isSlot(words.place, index)),
    );
    const register = loading.declareRegister(`set_of_channel${index}`, named.range, {
      reset: BigInt(first),
    });
    register.drive(named);
    return register;
  });
  const isNew = and(config.valid, equal(words.place, channel));
  return {
    set: scope.wire(
      'set_in_force',
      mux(isNew, named, multiplexer(scope, 'set_of_channel', channel, held)),
    ),
    events: {
      [PORTS.unexpectedConfigLast]: words.endsEarly,
      [PORTS.missingConfigLast]: words.lacksEnd,
    },
  };
}
