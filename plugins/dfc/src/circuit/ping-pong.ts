import { isSlot, slotCounter } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { and, at, concat, listed, narrow, not, or, plural, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { ReorderSpec } from '@tapwright/kernels/reorder';
import { assignBanks } from '../allocators/banks.js';
import type { Site, Store } from '../converter.js';
import { addressInOrder } from './address-patterns.js';
import type { Counter } from './address-patterns.js';
import { FixedRoutes, follow, laneName, outputLanes } from './routes.js';

/**
 * Runs once through a block as soon as that is written, whatever the input does meanwhile. It is
 * smaller than a `burst`, which keeps its last step in a register.
 */
function readCounter(scope: Scope, start: Signal, beats: number): Counter & { reading: Signal } {
  const reading = scope.declareRegister('reading', unsigned(1), { reset: 0n });
  const isLast = scope.declareWire('last_read', unsigned(1));
  const stepping = scope.when('read_step', reading);
  const slot = slotCounter(stepping, 'read_slot', beats, isLast);
  isLast.drive(isSlot(slot, beats - 1));
  reading.drive(or(start, and(reading, not(isLast))));
  return { slot, isLast, stepping, reading };
}

/** A RAM of two halves for each bank. One half fills in order while the other is read permuted. */
export function pingPong(
  { scope: outer, sequencer, target }: Site,
  { permutation, lanes, beats }: ReorderSpec,
): Store {
  const banks = assignBanks(permutation, lanes);
  const writeSide = outer.section('Write side', { role: 'control' });
  const half = writeSide
    .when('swap', sequencer.ends(1))
    .declareRegister('write_half', unsigned(1), { reset: 0n });
  half.drive(not(half));
  const placeIn = (which: Signal, beat: Signal): Signal =>
    narrow(concat([which, beat]), { min: 0n, max: BigInt(2 * beats - 1) });
  const writePlace = writeSide.wire('write_place', placeIn(half, sequencer.slot(1)));
  const entries = new FixedRoutes(writeSide, sequencer.slot(0));

  const readSide = outer.section('Read side', { role: 'control' });
  const counter = readCounter(readSide, sequencer.ends(0), beats);
  const counting = new PipelineStage(readSide);
  const reading = counting.next;
  const leaving = reading.next;
  const addressing = new Set<string>();
  const readPlaces = new Map<string, Signal>();
  const readPlace = (name: string, order: readonly number[]): Signal => {
    const known = readPlaces.get(order.join());
    if (known) return known;
    const { address, method } = addressInOrder(`${name}_beat`, counter, order, target);
    addressing.add(method);
    const place = readSide.wire(
      `${name}_place`,
      placeIn(not(half), readSide.register(`${name}_beat`, address)),
    );
    readPlaces.set(order.join(), place);
    return place;
  };

  const memories = outer.section('Data memory');
  const storing = memories.when('store', sequencer.step(1));
  const readRegisters = outer.section('Read registers', { role: 'interface' });
  const words = banks.map(({ written, read }, index) => {
    const name = laneName('ram', index, banks);
    const entry = entries.add(
      `${name}_source`,
      written.map((word) => word % lanes),
    );
    const word = memories.named(
      `${name}_in`,
      follow(memories, `${name}_from`, entry, sequencer.words(1)),
    );
    const ram = storing.ram(name, 2 * beats, word.range);
    ram.write(writePlace, word);
    const place = readPlace(
      name,
      read.map((each) => Math.floor(each / lanes)),
    );
    return readRegisters.register(`${name}_out`, ram.read(place));
  });

  const bankOf = new Map(
    banks.flatMap(({ read }, bank) => read.map((word) => [word, bank] as const)),
  );
  const routes = new FixedRoutes(readSide, counting.carry('read_slot', counter.slot)(reading));
  const exits = times(lanes, (lane) => {
    const picks = times(beats, (beat) => bankOf.get(at(permutation, beat * lanes + lane)));
    return routes.add(`${laneName('y', lane, banks)}_source`, picks);
  });
  return {
    lanes: outputLanes(outer, exits, words),
    // Reading starts a block after writing.
    stage: beats + leaving.index,
    flags: {
      valid: counting.flag('reading', counter.reading)(leaving),
      last: counting.carry('last_read', counter.isLast)(leaving),
    },
    counts: { registers: 0, memoryWords: 2 * permutation.length },
    writesPerBlock: permutation.length,
    facts: [
      { label: 'Storage', value: `two blocks, in ${plural(lanes, 'RAM')} of ${2 * beats} words` },
      { label: 'Read addresses', value: `from ${listed([...addressing], 'and')}` },
    ],
  };
}
