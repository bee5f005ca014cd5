import { multiplexer } from '@tapwright/blocks/control';
import { at, constant, groupBy, mux, select } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Token } from '../endless/unit.js';
import { wordStore } from '../parts/word-store.js';
import type { WordStore } from '../parts/word-store.js';
import { operandIndex } from '../schedules/operation.js';
import type { Operation } from '../schedules/operation.js';
import { RESULT_CLOCKS } from '../schedules/periodic-pyramid.js';
import type { Engine } from './frame.js';

type Memory = 'local' | 'tail' | 'border';

/** Where a low result waits. Each memory has a half for the even results, and one for the odd. */
interface Place {
  readonly memory: Memory;
  readonly half: number;
  readonly address: number;
  /** The clock on which it is in the result register, and is written. */
  readonly written: number;
}

/** By level and index. The first words of a level go to the border memory, and the others are read once. */
function placesOf(
  { frame }: Engine,
  byLevel: readonly (readonly Operation[])[],
  tailStart: number,
): Place[][] {
  const { taps } = frame;
  const tailFreeAt: number[][] = [[], []];
  let borderStart = 0;
  return byLevel.slice(0, -1).map((operations, above) => {
    const places = operations.map(({ index, time }): Place => {
      const place = { half: index % 2, written: time + RESULT_CLOCKS };
      if (index < taps - 2)
        return { ...place, memory: 'border', address: borderStart + (index >> 1) };
      if (time < tailStart) return { ...place, memory: 'local', address: above };
      const freeAt = at(tailFreeAt, place.half);
      const reused = freeAt.findIndex((clock) => clock <= place.written);
      const address = reused < 0 ? freeAt.length : reused;
      freeAt[address] = at(at(byLevel, above + 1), (index >> 1) - (taps / 2 - 1)).time;
      return { ...place, memory: 'tail', address };
    });
    borderStart += Math.min(taps - 2, operations.length) / 2;
    return places;
  });
}

/**
 * The local, border and tail memories. Gives the operand of an element for the levels from 2 on, and
 * must be asked for element after element. Elements 0 and 1 take each new pair, and hand it on to the
 * local banks of the others. Those take a level's first window from the border memory.
 * A token has the level of the operands.
 */
export function levelMemories(
  engine: Engine,
  operations: readonly Operation[],
  tailStart: number,
  result: Signal,
): (element: number, token: Token) => Signal {
  const { program, frame } = engine;
  const byLevel = [...groupBy(operations, ({ level }) => level).values()];
  const places = placesOf(engine, byLevel, tailStart);
  const sections: Record<Memory, Scope> = {
    local: engine.scope.section('Local memory', {
      note: 'A bank for each element, with a word for each level.',
    }),
    tail: engine.scope.section('Tail memory', {
      note: 'The low results that are made after the last of level 1.',
    }),
    border: engine.scope.section('Border memory, low bands', {
      note: 'The first words of each level.',
    }),
  };

  const stores = new Map<string, WordStore>();
  const nameOf = ({ memory, half }: Place): string =>
    memory === 'local' ? `bank${1 - half}` : `${memory}_${half === 0 ? 'even' : 'odd'}`;
  const writeAddress = program.field(
    'write_address',
    places.flat().map(({ written, address }) => [written, address]),
  );
  for (const [name, own] of groupBy(places.flat(), nameOf)) {
    const depth = 1 + own.reduce((most, { address }) => Math.max(most, address), 0);
    const store = wordStore(sections[at(own, 0).memory], name, depth, result.range);
    store.write(
      writeAddress,
      result,
      program.flag(
        `${name}_write`,
        own.map(({ written }) => written),
      ),
    );
    stores.set(name, store);
  }
  const read = (place: Place, address: Signal): Signal =>
    (stores.get(nameOf(place)) as WordStore).read(address);

  const banks = new Map<number, WordStore>();
  return (element, { level, isFirst, valid }) => {
    const name = `pe${element}`;
    const reads = byLevel.slice(1).flatMap((own) =>
      (element < 2 ? own : own.slice(0, 1)).map((operation) => {
        const place = at(at(places, operation.level - 2), operandIndex(frame, operation, element));
        const clock = operation.time - element;
        return { clock, place, source: clock === place.written ? 'result' : place.memory };
      }),
    );
    const sources = [...groupBy(reads, ({ source }) => source)];
    const choice = program.field(
      `${name}_source`,
      sources.flatMap(([, own], index) => own.map(({ clock }) => [clock, index] as const)),
    );
    const stored = reads.filter(({ source }) => source === 'tail' || source === 'border');
    const address =
      element < 2
        ? program.field(
            `${name}_address`,
            stored.map(({ clock, place }) => [clock, place.address]),
          )
        : sections.border.named(
            `${name}_address`,
            select(
              level,
              reads.map(({ place }) => constant(place.address)),
            ),
          );
    const fresh = multiplexer(
      sections.local,
      `${name}_fresh`,
      choice,
      sources.map(([source, own]) =>
        source === 'result' ? result : read(at(own, 0).place, source === 'local' ? level : address),
      ),
    );

    const bank = banks.get(element);
    const word = sections.local.named(
      `${name}_word`,
      bank ? mux(isFirst, fresh, bank.read(level)) : fresh,
    );
    if (element + 2 < frame.taps) {
      const next = wordStore(sections.local, `bank${element + 2}`, frame.levels - 1, result.range);
      next.write(level, word, valid);
      banks.set(element + 2, next);
    }
    return word;
  };
}
