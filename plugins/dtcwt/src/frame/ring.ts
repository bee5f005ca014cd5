import { packedWord, packWords } from '@tapwright/blocks/arithmetic';
import { counter, isSlot, multiplexer, wordsHeld } from '@tapwright/blocks/control';
import type { Program } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import {
  add,
  and,
  at,
  bits,
  chunks,
  constant,
  formatOf,
  less,
  mux,
  narrow,
  not,
  or,
  shiftRight,
  subtract,
  times,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import { layOutRing } from './ring-layout.js';
import type { Blocks, Filling, RingLayout } from './ring-layout.js';

/** From a step to its words: a clock each for the slot, the address, the RAM and the crossbar. */
export const READ_CLOCKS = 4;

/** The write side. It cannot be stalled, so it reserves room before a cell enters its pipeline. */
export interface Producer extends Filling {
  readonly range: Range;
  /** High when a cell enters that pipeline. It may do so only while `hasRoom` is high. */
  readonly reserves: Signal;
  readonly hasRoom: (room: Signal) => void;
  readonly valid: Signal;
  /** Of a cell, in raster order. */
  readonly words: readonly Signal[];
}

/** The read side. Its program has a row for each block. */
interface Consumer {
  readonly program: Program;
  readonly blocks: Blocks;
  /** High on the last step of a block. */
  readonly blockEnds: Signal;
  /** The place along each inner axis, a clock after the step. */
  readonly places: readonly Signal[];
}

/** Counts the cells of a frame. `row` counts within a group, which its first cell `opens` and its last `closes`. */
function cellCounter(
  scope: Scope,
  { rows, columns, rowsPerGroup }: RingLayout,
): Record<'column' | 'row' | 'opens' | 'closes', Signal> {
  const column = counter(scope, 'column', columns);
  const row = counter(scope.when('row_ends', column.isLast), 'row', rows);
  const rowInGroup = rowsPerGroup > 1 ? bits(row.index, 0, Math.log2(rowsPerGroup)) : constant(0);
  const closes = scope.named(
    'closes_group',
    and(column.isLast, or(row.isLast, isSlot(rowInGroup, rowsPerGroup - 1))),
  );
  const opens = scope.register('opens_group', closes, { reset: 1n });
  return { column: column.index, row: rowInGroup, opens, closes };
}

/** A slot number modulo the slots. It may be up to one lap too high. */
function wrapSlot({ slots, columns }: RingLayout, slot: Signal): Signal {
  if (columns === 1) return bits(slot, 0, Math.log2(slots));
  const wrapped = mux(less(slot, constant(slots)), slot, subtract(slot, constant(slots)));
  return narrow(wrapped, { min: 0n, max: BigInt(slots - 1) });
}

/** The address of a column of a slot. Its table has two laps, so that it wraps the slot number too. */
function addressMap(scope: Scope, layout: RingLayout): (slot: Signal, column: Signal) => Signal {
  const { slots, columns } = layout;
  if (columns === 1) return (slot) => wrapSlot(layout, slot);
  const starts = times(2 * slots, (slot) => BigInt((slot % slots) * columns));
  const range = { min: 0n, max: BigInt(slots * columns - 1) };
  return (slot, column) =>
    narrow(add(scope.table('start_of_slot', starts).read(slot), column), range);
}

/**
 * As in a FIFO of groups: `head` is the oldest slot, and `filled` the fill level. The next cell is
 * written to `row` and `column` of the slot `tail`.
 */
function pointers(
  scope: Scope,
  name: string,
  layout: RingLayout,
  { reserves, hasRoom, valid }: Producer,
  { program, blockEnds }: Consumer,
): Record<'head' | 'tail' | 'filled' | 'row' | 'column', Signal> {
  const { slots, lifetimes, most } = layout;
  const freedByBlock = program.ahead(
    `${name}_frees`,
    most.frees,
    (block) => at(lifetimes, block).frees,
  );
  const frees = scope.wire('frees', mux(blockEnds, freedByBlock, constant(0)));

  const reserved = cellCounter(scope.prefixed('claim').when('moves', reserves), layout);
  const taken = wordsHeld(scope, 'taken', slots, and(reserves, reserved.opens), frees);
  hasRoom(or(not(reserved.opens), less(taken, constant(slots))));

  const writing = scope.prefixed('write').when('moves', valid);
  const written = cellCounter(writing, layout);
  const filled = wordsHeld(scope, 'filled', slots, and(valid, written.closes), frees);
  const tail = counter(writing.when('group_ends', written.closes), 'slot', slots).index;

  const head = scope.declareRegister('head', { min: 0n, max: BigInt(slots - 1) }, { reset: 0n });
  head.drive(wrapSlot(layout, scope.wire('next_head', add(head, frees))));
  return { head, tail, filled, row: written.row, column: written.column };
}

/** The places along the inner axes as the column of a cell, and the word within that. */
function readPosition(
  scope: Scope,
  { side, cells }: Producer,
  { places }: Consumer,
): { column: Signal; word: Signal } {
  const sideBits = Math.log2(side);
  const [y, x] = [places.at(-2), places.at(-1) ?? constant(0)];
  const rowStarts = times(y ? at(cells, 1) : 0, (row) => BigInt(row * at(cells, 2)));
  const column = y
    ? add(scope.table('start_of_row', rowStarts).read(y), x)
    : shiftRight(x, sideBits);
  return {
    column: scope.named('read_column', column),
    word: side > 1 && cells.length > 1 ? bits(x, 0, sideBits) : constant(0),
  };
}

/**
 * A circular line buffer, in as many banks as lines are written or read at once. Reading it in the
 * mirrored order extends the borders, so that all that follows is a plain pipeline.
 *
 *     head + group --> address --> bank 0 --> word of the cell --> cross- --> word 0
 *     head + group --> address --> bank 1 --> word of the cell -->  bar   --> word 1
 */
export function ring(
  outer: Scope,
  name: string,
  producer: Producer,
  consumer: Consumer,
): { hasLines: Signal; words: Signal[] } {
  const { side, range, valid } = producer;
  const { program, blocks } = consumer;
  const layout = layOutRing(producer, blocks);
  const { banks, slots, columns, lifetimes, most } = layout;

  const control = outer.section(`Control of the ${name} ring`, { role: 'control' }).prefixed(name);
  const { head, filled, ...write } = pointers(control, name, layout, producer, consumer);
  const addressOf = addressMap(control, layout);
  const addressing = new PipelineStage(control, 1);
  const selecting = addressing.next.next;
  const read = readPosition(control, producer, consumer);
  const wordOfCell = addressing.carry('within_cell', read.word)(selecting);
  const writeAddress = control.named('write_address', addressOf(write.tail, write.column));

  const scope = outer.section(`Ring, ${name}`).prefixed(name);
  const format = formatOf(range);
  const cellLines = chunks(producer.words, producer.words.length / side);
  const outputs = times(banks, (bank) => {
    const line = at(cellLines, bank % side);
    const data = packWords(line, format);
    const ram = scope.ram(`bank${bank}`, slots * columns, data.range);
    ram.write(writeAddress, data, and(valid, isSlot(write.row, Math.floor(bank / side))));

    const group = program.ahead(`${name}_group${bank}`, most.needs - 1, (block) => {
      const own = at(blocks, block).find((each) => each % banks === bank);
      return own === undefined ? undefined : Math.floor(own / banks) - at(lifetimes, block).oldest;
    });
    const slot = control.register(`read_slot${bank}`, add(head, group));
    const address = control.register(`read_address${bank}`, addressOf(slot, read.column));
    const stored = scope.register(`stored${bank}`, ram.read(address));
    const words = line.map((_, place) => narrow(packedWord(stored, place, format), range));
    return scope.named(`line${bank}`, multiplexer(scope, `line${bank}`, wordOfCell, words));
  });

  const needs = program.ahead(`${name}_needs`, most.needs, (block) => at(lifetimes, block).needs);
  const hasLines = control.wire('has_lines', not(less(filled, needs)));
  const words = at(blocks, 0).map((_, word) => {
    const byBlock = blocks.map((lines, block) => [block, at(lines, word) % banks] as const);
    const field = program.field(`${name}_bank_of${word}`, byBlock);
    const bank = addressing.carry(`bank_of${word}`, field)(selecting);
    return scope.register(`word${word}`, multiplexer(scope, `word${word}`, bank, outputs));
  });
  return { hasLines, words };
}
