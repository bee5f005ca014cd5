import { bySlot, isSlot } from '@tapwright/blocks/control';
import { countPages, holdOff, reloadedTaps, reloadPort, tapRegisters } from '@tapwright/blocks/fir';
import type { TapPages, TapWrite } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import type { Controls } from '@tapwright/blocks/stream';
import {
  add,
  and,
  at,
  bitLength,
  bits,
  concat,
  constant,
  mux,
  narrow,
  or,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { STAGE } from './steps.js';
import type { Slots, Steps } from './steps.js';

/** The weight of a cell, for the step that is at `stage`. The cell registers it. */
export type Weights = (section: Scope, cell: number, stage: number) => Signal;

interface WeightSite {
  readonly spec: FirSpec;
  /** For each cell. */
  readonly slots: readonly Slots[];
  readonly steps: Steps;
  readonly pageAt: Carried;
}

function tapOf({ job, operand }: NonNullable<Slots[number]>): number {
  return at(job.branch.taps ?? [], operand.first);
}

/** Each page takes a power of two of words, unless it is the only one. */
function layoutOf({ spec, slots }: WeightSite): {
  pageWords: number;
  depth: number;
  addressOf: (slot: Signal, page: Signal) => Signal;
} {
  const [count, pages] = [at(slots, 0).length, countPages(spec)];
  const slotBits = bitLength(BigInt(count - 1));
  const pageWords = pages > 1 ? 2 ** slotBits : count;
  const depth = pages * pageWords;
  const addressOf = (slot: Signal, page: Signal): Signal => {
    if (pages === 1 || count === 1) return pages === 1 ? slot : page;
    return narrow(concat([bits(slot, 0, slotBits), page]), { min: 0n, max: BigInt(depth - 1) });
  };
  return { pageWords, depth, addressOf };
}

export function weightsInTables(site: WeightSite): Weights {
  const { pageWords, depth, addressOf } = layoutOf(site);
  return (section, cell, stage) => {
    const words = times(depth, (address) => {
      const slot = at(site.slots, cell)[address % pageWords];
      return slot?.job.branch.sets[Math.floor(address / pageWords)]?.[slot.operand.first] ?? 0n;
    });
    if (depth === 1) return constant(at(words, 0));
    return section
      .table(`cell${cell}_weights`, words)
      .read(addressOf(site.steps.slot(stage), site.pageAt(stage)));
  };
}

/** Where a weight is stored. */
interface Home {
  readonly cell: number;
  readonly slot: number;
}

/** For each tap of a reload. One that stands for a mirrored pair without a pre-adder has two. */
function homesOf(spec: FirSpec, slots: readonly Slots[]): Home[][] {
  const homes = times<Home[]>(reloadedTaps(spec), () => []);
  slots.forEach((work, cell) =>
    work.forEach((each, slot) => each && at(homes, tapOf(each)).push({ cell, slot })),
  );
  return homes;
}

export function hasTapsInTwoPlaces(spec: FirSpec, slots: readonly Slots[]): boolean {
  return homesOf(spec, slots).some(({ length }) => length > 1);
}

/** Each write, and the same again on the next clock, with a tap number that is `taps` higher. */
function twice(scope: Scope, write: TapWrite, taps: number): TapWrite {
  const isAgain = scope.register('is_again', write.valid, { reset: 0n });
  const later = add(scope.register('last_tap', write.tap, { reset: 0n }), constant(taps));
  return {
    ...write,
    valid: or(write.valid, isAgain),
    word: scope.wire('word', mux(isAgain, scope.register('last_word', write.word), write.word)),
    tap: scope.wire('place', mux(isAgain, later, write.tap)),
  };
}

/** Each new tap goes straight to its cell and slot, on the spare page. */
export function weightsInRam(scope: Scope, site: WeightSite, given: TapWrite): Weights {
  const { depth, addressOf } = layoutOf(site);
  const loading = scope.section('Where each tap goes', { role: 'control' }).prefixed('load');
  const places = homesOf(site.spec, site.slots);
  const isTwice = hasTapsInTwoPlaces(site.spec, site.slots);
  const write = isTwice ? twice(loading, given, places.length) : given;
  const homes = times(isTwice ? 2 : 1, (turn) => places.map((each) => each[turn])).flat();

  const byTap = (name: string, valueOf: (home?: Home) => number | undefined): Signal =>
    loading.named(name, bySlot(loading, name, write.tap, homes.map(valueOf)));
  const isUsed = byTap('is_used', (home) => Number(home !== undefined));
  const writes = loading.named('writes', and(write.valid, isUsed));
  const target = byTap('cell', (home) => home?.cell);
  const slot = byTap('slot', (home) => home?.slot);
  const address = loading.named('address', addressOf(slot, write.page));

  return (section, cell, stage) => {
    const ram = section.ram('weights', depth, write.word.range);
    ram.write(address, write.word, and(writes, isSlot(target, cell)));
    const idles = site.steps.control(
      `cell${cell}_idles`,
      at(site.slots, cell).map((work) => Number(!work)),
    )(stage);
    return mux(idles, constant(0), ram.read(addressOf(site.steps.slot(stage), site.pageAt(stage))));
  };
}

/** If each cell has one tap, a register holds it, and changes as the first sample after the command passes. */
export function weightsInRegisters(
  scope: Scope,
  { spec, slots }: Pick<WeightSite, 'spec' | 'slots'>,
  { reload, config }: Required<Controls>,
  stageOf: (cell: number) => number,
): Pick<TapPages, 'handshake'> & { weights: Weights } {
  const control = scope.section('Reload port', { role: 'control' });
  const taps = spec.taps.values.slice(0, reloadedTaps(spec));
  const isLoading = control.declareWire('is_loading', unsigned(1));
  const port = reloadPort(control, {
    reload,
    config,
    taps: taps.length,
    isLoading,
    isBetweenSamples: constant(1),
  });
  const pauseClocks = Math.max(...slots.map((_, cell) => stageOf(cell))) + 1;
  isLoading.drive(holdOff(control, [[port.applies, pauseClocks]]));

  // A step is at its first stage on the clock after its sample is taken.
  const applied = new PipelineStage(control, STAGE.step).flag('applies', port.applies);
  const tapsOfCells = slots.map(([work]) => tapOf(work as NonNullable<typeof work>));
  const cellOf = new Map(tapsOfCells.map((tap, cell) => [tap, cell]));
  const enables = new Map<number, Scope>();
  const registers = tapRegisters(scope.section('Tap registers'), port, taps, (tap) => {
    const stage = stageOf(cellOf.get(tap) ?? 0);
    if (!enables.has(stage)) enables.set(stage, control.when(`change_at${stage}`, applied(stage)));
    return enables.get(stage) as Scope;
  });
  return {
    weights: (_, cell) => at(registers, at(tapsOfCells, cell)),
    handshake: { controlReady: port.ready, events: port.events, pauseClocks },
  };
}
