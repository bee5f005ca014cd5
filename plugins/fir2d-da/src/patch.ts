import { packedWord, packWords } from '@tapwright/blocks/arithmetic';
import { delayChain } from '@tapwright/blocks/storage';
import type { Delayed } from '@tapwright/blocks/storage';
import { and, at, constant, InputError, mux, not, plural, times, unsigned } from '@tapwright/core';
import type { Fact, Scope, Signal } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
import { BLOCK_STAGE } from './intake.js';
import type { Blocks } from './intake.js';
import type { CommonOptions } from './options.js';

/** The stage from which a block's patch is in place. It stays until the next block comes. */
export const PATCH_STAGE = BLOCK_STAGE + 1;

/** Two blocks of each line are in the registers before and behind the RAM. */
const FEWEST_BLOCKS_FOR_RAM = 3;
const MOST_PIXELS_IN_REGISTERS = 2 ** 14;

/** A row's pixel at a column, which is a lane of the block, or negative for those left of it. */
export type Row = (column: number) => Signal;

type Storage = CommonOptions['lines'];

/** Names a column so that it can be part of an identifier. */
export function columnName(column: number): string {
  return column < 0 ? `left${-column}` : `x${column}`;
}

export function storageFor({ matrix, size, lanes }: Fir2dSpec, wanted: Storage): Storage {
  const pixels = (matrix.length - 1) * size.width;
  if (wanted === 'ram') return size.width / lanes < FEWEST_BLOCKS_FOR_RAM ? 'registers' : 'ram';
  if (pixels <= MOST_PIXELS_IN_REGISTERS) return wanted;
  throw new InputError(
    `--lines is registers, but the earlier lines have ${pixels} pixels, and the most is ` +
      `${MOST_PIXELS_IN_REGISTERS}. Use --lines ram.`,
    'lines',
  );
}

export function describeStorage({ matrix, size }: Fir2dSpec, storage: Storage): Fact {
  const lines = `${plural(matrix.length - 1, 'line')} of ${size.width} pixels`;
  const place = storage === 'ram' ? 'one RAM' : 'shift registers';
  return { label: 'Line buffers', value: matrix.length > 1 ? `${lines}, in ${place}` : 'none' };
}

/** Registers for a block, and for as many pixels left of it as are asked for. A border clears those. */
export function slidingRow(scope: Scope, block: readonly Signal[], isAtBorder: Signal): Row {
  const own = block.map((pixel, lane) => scope.register(columnName(lane), pixel));
  const left: Signal[] = [];
  const row: Row = (column) => {
    if (column >= 0) return at(own, column);
    while (left.length < -column) {
      const next = -left.length - 1;
      const pixel = mux(isAtBorder, constant(0), row(next + block.length));
      left.push(scope.register(columnName(next), pixel));
    }
    return at(left, -column - 1);
  };
  return row;
}

/** In a frame's first line, zeros take the place of all the lines above, and are stored as those. */
function belowTop(blocks: Blocks, pixel: Signal): Signal {
  return mux(blocks.isInFirstLine(BLOCK_STAGE), constant(0), pixel);
}

/** One RAM holds all the earlier lines side by side. Each moves up by one as it is written back. */
function rowsFromRam(scope: Scope, blocks: Blocks, count: number): Row[] {
  const { lanes, perLine, place } = blocks;
  const pixel = at(lanes, 0);
  const rowOf = (up: number, block: readonly Signal[]): Row =>
    slidingRow(scope.prefixed(`row${up}`), block, blocks.isAtBorder(BLOCK_STAGE));
  const newest = rowOf(0, lanes);
  if (count === 1) return [newest];

  const store = scope
    .section('Line buffers', {
      note: 'A block is written two places back, so that it is read one block before it is needed.',
    })
    .enabledLike(scope);
  const ram = store.ram('lines', perLine, unsigned((count - 1) * lanes.length * pixel.width));
  const word = store.register('lines_above', ram.read(place));
  const above = times(count - 1, (line) => {
    const stored = lanes.map((_, lane) =>
      belowTop(blocks, packedWord(word, line * lanes.length + lane, pixel)),
    );
    return rowOf(line + 1, stored);
  });

  const rows = [newest, ...above];
  const previous = store.register('previous_place', place, { reset: BigInt(perLine - 1) });
  const address = store.register('write_place', previous, { reset: BigInt(perLine - 2) });
  const written = rows.slice(0, -1).flatMap((row) => lanes.map((_, lane) => row(lane)));
  ram.write(address, packWords(written, pixel));
  return rows;
}

/** For each number of blocks to the left, whether the block there lies inside the border. */
function insideFlags(scope: Scope, isAtBorder: Signal): Delayed {
  const flags = [constant(1)];
  return (back) => {
    while (flags.length <= back) {
      flags.push(scope.register(`has_block${flags.length}`, and(not(isAtBorder), at(flags, -1))));
    }
    return at(flags, back);
  };
}

/** A shift register for each lane and line. Its first words are the pixels left of the block. */
function rowsFromRegisters(scope: Scope, blocks: Blocks, count: number): Row[] {
  const control = scope.section('Left border', { role: 'control' }).enabledLike(scope);
  const isInside = insideFlags(control, blocks.isAtBorder(BLOCK_STAGE));
  let arriving = blocks.lanes;
  return times(count, (up) => {
    const line = scope.prefixed(`row${up}`);
    const units = arriving.map((pixel, lane) =>
      delayChain(line, columnName(lane), line.register(columnName(lane), pixel)),
    );
    if (up < count - 1) arriving = units.map((unit) => belowTop(blocks, unit(blocks.perLine - 1)));

    const left = new Map<number, Signal>();
    return (column) => {
      const back = -Math.floor(column / units.length);
      const pixel = at(units, column + back * units.length)(back);
      if (back === 0) return pixel;
      const masked =
        left.get(column) ?? line.wire(columnName(column), mux(isInside(back), pixel, constant(0)));
      left.set(column, masked);
      return masked;
    };
  });
}

/** The pixels that a block's results depend on: its own row, and those above it. */
export function patchOf(outer: Scope, blocks: Blocks, rows: number, storage: Storage): Row[] {
  const scope = outer
    .section('Patch', {
      note: 'rowP_xN is lane N of the block, P lines up. rowP_leftK is K pixels left of lane 0.',
    })
    .when('patch_moves', blocks.valid(BLOCK_STAGE));
  return (storage === 'ram' ? rowsFromRam : rowsFromRegisters)(scope, blocks, rows);
}
