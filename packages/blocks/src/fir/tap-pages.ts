import {
  and,
  at,
  bit,
  bitLength,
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
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { multiplexer } from '../control/multiplexer.js';
import { isSlot } from '../control/slots.js';
import type { Stage } from '../stream/ports.js';
import type { Controls, Datapath } from '../stream/stream-core.js';
import type { FilterShape } from './branches.js';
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

function fixedPages(scope: Scope, config: Stage): TapPages {
  const set = at(config.lanes, 0);
  const held = scope.declareRegister('set', set, { reset: 0n });
  const page = scope.wire('page_in_force', mux(config.valid, set, held));
  held.drive(page);
  return { page, isBooting: constant(0), bootClocks: 0, handshake: {} };
}

/** Which page each set is on, and which is spare. */
function pageMap(
  scope: Scope,
  sets: number,
  set: Signal,
  isChosen: Signal,
  applies: Signal,
): { page: Signal; spare: Signal } {
  const range = { min: 0n, max: BigInt(sets) };
  const live = scope.declareRegister('live_page', range, { reset: 0n });
  const inForce = (spare: Signal, kept: Signal): { page: Signal; spare: Signal } => {
    const page = scope.wire('page_in_force', mux(applies, spare, kept));
    live.drive(page);
    return { page, spare };
  };
  if (sets === 1) return inForce(scope.wire('spare_page', not(live)), live);

  const swapping = scope.when('swap_pages', applies);
  const spare = swapping.declareRegister('spare_page', range, { reset: BigInt(sets) });
  const pages = times(sets, (index) =>
    swapping
      .when(`swap_set${index}`, isSlot(set, index))
      .register(`page_of_set${index}`, spare, { reset: BigInt(index) }),
  );
  const chosen = scope.wire('chosen_page', multiplexer(scope, 'page_of_set', set, pages));
  spare.drive(chosen);
  return inForce(spare, mux(isChosen, chosen, live));
}

/** With both channels on offer, the port takes a whole filter and then applies it. Set 0 comes last, and stays. */
function bootLoader(
  scope: Scope,
  { sets }: FilterShape,
  port: ReloadPort,
): { word: Signal; set: Signal; ends: Signal } {
  const words = sets.toReversed().flat();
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

function reloadedPages(
  scope: Scope,
  shape: FilterShape,
  reload: Stage,
  config: Stage,
  timing: PageTiming,
): TapPages {
  const { sets } = shape;
  const taps = at(sets, 0).length;
  const isBooting = scope.declareRegister('is_booting', unsigned(1), { reset: 1n });
  const isUp = scope.wire('has_booted', not(isBooting));
  const isLoading = scope.declareWire('is_loading', unsigned(1));
  const command = scope.wire('command_valid', or(config.valid, isBooting));
  const port = reloadPort(scope, {
    reload: {
      ...reload,
      valid: scope.wire('reload_valid', or(reload.valid, isBooting)),
      last: scope.wire('reload_last', and(reload.last as Signal, isUp)),
    },
    config: { ...config, valid: command },
    taps,
    isLoading,
    isBetweenSamples: constant(1),
  });
  const loadClocks = timing.loadClocks + 1;
  isLoading.drive(
    holdOff(scope, [
      [port.completes, loadClocks],
      [and(port.applies, isUp), timing.useClocks],
    ]),
  );
  const boot = bootLoader(scope, shape, port);
  isBooting.drive(and(isBooting, not(boot.ends)));

  const numbers = { min: 0n, max: BigInt(sets.length - 1) };
  const asked = at(config.lanes, 0);
  const known = mux(
    less(asked, constant(sets.length)),
    narrow(wrap(asked, formatOf(numbers)), numbers),
    constant(0),
  );
  const set = scope.wire('set', mux(isBooting, boot.set, known));
  const { page, spare } = pageMap(
    scope,
    sets.length,
    set,
    and(command, port.ready.config),
    port.applies,
  );

  const cleared = { reset: 0n };
  const word = mux(isBooting, boot.word, scope.register('new_tap', port.word));
  return {
    page,
    isBooting,
    bootClocks: sets.length * (taps + loadClocks + 1),
    write: {
      valid: scope.register('tap_arrives', port.isWordTaken, cleared),
      word: scope.wire('tap_word', narrow(word, rangeOf(port.word))),
      tap: taps > 1 ? scope.register('tap_number', port.tap, cleared) : port.tap,
      page: spare,
      completes: scope.register('taps_complete', port.completes, cleared),
    },
    handshake: {
      controlReady: { reload: and(port.ready.reload, isUp), config: and(port.ready.config, isUp) },
      events: Object.fromEntries(
        Object.entries(port.events).map(([name, raised]) => [name, and(raised, isUp)]),
      ),
      pauseClocks: loadClocks + timing.useClocks,
    },
  };
}

/** Missing if the taps never change. */
export function tapPages(
  scope: Scope,
  shape: FilterShape,
  { reload, config }: Controls,
  timing: PageTiming,
): TapPages | undefined {
  if (!config) return undefined;
  const section = scope.section('Choice of taps', {
    role: 'control',
    note: 'Each set of taps is a page of the tables. A sample keeps the page that was in force when it was taken.',
  });
  return reload
    ? reloadedPages(section, shape, reload, config, timing)
    : fixedPages(section, config);
}
