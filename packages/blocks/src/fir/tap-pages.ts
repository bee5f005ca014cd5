import {
  and,
  at,
  bit,
  bitLength,
  bits,
  constant,
  formatOf,
  less,
  mux,
  narrow,
  not,
  or,
  rangeOf,
  signed,
  subtract,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { isSlot } from '../control/slots.js';
import type { Stage } from '../stream/ports.js';
import type { Controls, Datapath } from '../stream/stream-core.js';
import { reloadedTaps } from './branches.js';
import type { FilterShape } from './branches.js';
import { chosenSets } from './chosen-sets.js';
import { pageMap } from './page-map.js';
import { reloadPort } from './reload-port.js';
import type { ReloadPort } from './reload-port.js';

/*
 * A filter whose taps change keeps each set on a page of its tables. Every sample is tagged with the
 * page that was in force when it was taken, so no output mixes two. A reload fills a spare page,
 * which then changes places with that of the set that it replaces.
 */

/** A word of new taps, on the clock after it was taken. */
export interface TapWrite {
  readonly valid: Signal;
  readonly word: Signal;
  readonly tap: Signal;
  readonly page: Signal;
  /** It is the last of a whole filter. */
  readonly completes: Signal;
}

export interface TapPages {
  /** For a sample that is taken on this clock. */
  readonly page: Signal;
  /** After reset, the first taps are loaded as any others are. */
  readonly isBooting: Signal;
  readonly bootClocks: number;
  /** Present if taps can be reloaded. */
  readonly write?: TapWrite;
  readonly handshake: Pick<Datapath, 'controlReady' | 'events' | 'pauseClocks'>;
}

export interface PageTiming {
  /** From a write that completes a filter until its page can be read. */
  readonly loadClocks: number;
  /** From taking a sample until its page has been read for the last time. */
  readonly useClocks: number;
  /** Set if a clock must pass between two writes. */
  readonly needsGaps?: boolean;
}

/** How many pages the tables must have. Numbers beyond the last set find zeros. */
export function countPages({ sets, reloadFormat }: FilterShape): number {
  return reloadFormat ? sets.length + 1 : 2 ** Math.ceil(Math.log2(sets.length));
}

/** High for some clocks after one of the given starts. */
export function holdOff(
  scope: Scope,
  starts: readonly (readonly [start: Signal, clocks: number])[],
): Signal {
  const format = signed(bitLength(BigInt(Math.max(...starts.map(([, clocks]) => clocks)))) + 1);
  const remaining = scope.declareRegister('hold_remaining', format, { reset: -1n });
  const isHeld = scope.wire('is_held_off', not(bit(remaining, format.width - 1)));
  const counted = wrap(subtract(remaining, isHeld), format);
  remaining.drive(
    starts.reduce((next, [start, clocks]) => mux(start, constant(clocks - 1), next), counted),
  );
  return isHeld;
}

function fixedPages(scope: Scope, shape: FilterShape, config: Stage, channel?: Signal): TapPages {
  const { set, events } = chosenSets(scope, shape, { config, named: at(config.lanes, 0), channel });
  return { page: set, isBooting: constant(0), bootClocks: 0, handshake: { events } };
}

/** With both channels on offer, the port takes a whole filter and then applies it. Set 0 comes last. */
function bootLoader(
  scope: Scope,
  shape: FilterShape,
  port: ReloadPort,
): { word: Signal; set: Signal; ends: Signal } {
  const { sets, reloadPacket } = shape;
  const packets = sets.map((taps, set) => [
    ...(reloadPacket?.hasSet ? [BigInt(set)] : []),
    ...taps.slice(0, reloadedTaps(shape)),
  ]);
  const words = packets.reverse().flat();
  const address =
    sets.length > 1
      ? counter(scope.when('boot_reads', port.isWordTaken), 'boot_address', words.length).index
      : port.tap;
  const loaded = counter(scope.when('boot_applies', port.applies), 'boot_set', sets.length);
  return {
    word:
      words.length > 1
        ? scope.register('first_tap', scope.table('first_taps', words).read(address))
        : constant(at(words, 0)),
    set: subtract(constant(sets.length - 1), loaded.index),
    ends: and(port.applies, loaded.isLast),
  };
}

/** The set that a word's low bits name. A number beyond the last means set 0. */
function setNamedBy(word: Signal, sets: number): Signal {
  const numbers = { min: 0n, max: BigInt(sets - 1) };
  const low = bits(word, 0, formatOf(numbers).width);
  return mux(less(low, constant(sets)), narrow(low, numbers), constant(0));
}

/** Takes the number of the set off the front of each reload. */
function withoutSetNumber(
  scope: Scope,
  shape: FilterShape,
  write: Omit<TapWrite, 'page'>,
): { write: Omit<TapWrite, 'page'>; set: Signal } {
  const isNumber = scope.wire('is_set_number', isSlot(write.tap, 0));
  const set = scope
    .when('keeps_set_number', and(write.valid, isNumber))
    .register('reloaded_set', setNamedBy(write.word, shape.sets.length), { reset: 0n });
  const taps = { min: 0n, max: BigInt(reloadedTaps(shape) - 1) };
  return {
    set,
    write: {
      ...write,
      valid: scope.wire('tap_valid', and(write.valid, not(isNumber))),
      tap: scope.wire('tap_index', narrow(subtract(write.tap, constant(1)), taps)),
    },
  };
}

function reloadedPages(
  scope: Scope,
  shape: FilterShape,
  { reload, config }: Required<Controls>,
  timing: PageTiming,
  channel?: Signal,
): TapPages {
  const { sets, reloadPacket } = shape;
  const words = reloadedTaps(shape) + (reloadPacket?.hasSet ? 1 : 0);
  const isBooting = scope.declareRegister('is_booting', unsigned(1), { reset: 1n });
  const isUp = scope.wire('has_booted', not(isBooting));
  const isLoading = scope.declareWire('is_loading', unsigned(1));
  const port = reloadPort(scope, {
    reload: {
      ...reload,
      valid: scope.wire('reload_valid', or(reload.valid, isBooting)),
      last: scope.wire('reload_last', and(reload.last as Signal, isUp)),
    },
    config: { ...config, valid: scope.wire('command_valid', or(config.valid, isBooting)) },
    taps: words,
    isLoading,
    isBetweenSamples: constant(1),
  });
  const boot = bootLoader(scope, shape, port);
  isBooting.drive(and(isBooting, not(boot.ends)));

  const cleared = { reset: 0n };
  const word = mux(isBooting, boot.word, scope.register('new_tap', port.word));
  const arriving = {
    valid: scope.register('tap_arrives', port.isWordTaken, cleared),
    word: scope.wire('tap_word', narrow(word, rangeOf(port.word))),
    tap: words > 1 ? scope.register('tap_number', port.tap, cleared) : port.tap,
    completes: scope.register('taps_complete', port.completes, cleared),
  };
  const loadClocks = timing.loadClocks + 1;
  const isHeld = holdOff(scope, [
    [port.completes, loadClocks],
    [and(port.applies, isUp), timing.useClocks],
  ]);
  isLoading.drive(timing.needsGaps ? or(isHeld, arriving.valid) : isHeld);

  const controlReady = {
    reload: and(port.ready.reload, isUp),
    config: and(port.ready.config, isUp),
  };
  const named = scope.named('named_set', setNamedBy(at(config.lanes, 0), sets.length));
  const transfers = { ...config, valid: and(config.valid, controlReady.config) };
  const chosen = chosenSets(scope, shape, { config: transfers, named, channel });
  const { write, set: replaced } = reloadPacket?.hasSet
    ? withoutSetNumber(scope, shape, arriving)
    : { write: arriving, set: scope.wire('replaced_set', mux(isBooting, boot.set, named)) };
  const { page, spare } = pageMap(scope, sets.length, {
    applies: port.applies,
    replaced,
    inForce: chosen.set,
  });

  const reloadEvents = Object.entries(port.events).map(
    ([name, raised]) => [name, and(raised, isUp)] as const,
  );
  return {
    page,
    isBooting,
    bootClocks: sets.length * (words * (timing.needsGaps ? 2 : 1) + loadClocks + 1),
    write: { ...write, page: spare },
    handshake: {
      controlReady,
      events: { ...Object.fromEntries(reloadEvents), ...chosen.events },
      pauseClocks: loadClocks + timing.useClocks,
    },
  };
}

/** Missing if the taps never change. `channel` is that of the sample on offer, where each has its own set. */
export function tapPages(
  scope: Scope,
  shape: FilterShape,
  { reload, config }: Controls,
  timing: PageTiming,
  channel?: Signal,
): TapPages | undefined {
  if (!config) return undefined;
  const section = scope.section('Choice of taps', {
    role: 'control',
    note: 'Each set of taps is a page of the tables. A sample keeps the page that was in force when it was taken.',
  });
  return reload
    ? reloadedPages(section, shape, { reload, config }, timing, channel)
    : fixedPages(section, shape, config, channel);
}
