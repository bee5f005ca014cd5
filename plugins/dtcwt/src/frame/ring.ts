import { counter, isSlot, multiplexer, wordsHeld } from '@tapwright/blocks/control';
import type { Program } from '@tapwright/blocks/control';
import { delayChain } from '@tapwright/blocks/storage';
import {
  add,
  and,
  at,
  bits,
  concat,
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
  wrap,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';

/** From the step that asks for some words until they are there. */
export const READ_CLOCKS = 4;

/** What fills a ring: cells of `side` words along every axis, in raster order. */
export interface Supply {
  readonly side: number;
  /** Along each axis, the outermost first. */
  readonly cells: readonly number[];
  readonly range: Range;
  /** High when a cell sets out. It may do so only while `hasRoom` is high. */
  readonly claims: Signal;
  readonly hasRoom: (room: Signal) => void;
  readonly valid: Signal;
  /** In raster order. */
  readonly words: readonly Signal[];
  /** The rows of cells that may be on their way, or waiting to be read. */
  readonly rowsAhead: number;
}

/** What reads a ring: for each block of the outermost axis, the lines that it takes side by side. */
export interface Demand {
  readonly program: Program;
  readonly blocks: readonly (readonly number[])[];
  /** High on the last step of a block. */
  readonly blockEnds: Signal;
  /** The place along each inner axis, a clock after the step. */
  readonly places: readonly Signal[];
}

/** Groups of one line in each bank are taken and freed together. Those of a block count from the oldest that is kept. */
function lifetimesOf(
  blocks: Demand['blocks'],
  banks: number,
  groups: number,
): { oldest: number; frees: number; needs: number }[] {
  let next = groups;
  return blocks
    .map((lines, block) => ({ block, own: lines.map((line) => Math.floor(line / banks)) }))
    .reverse()
    .map(({ block, own }) => {
      const oldest = block === 0 ? 0 : Math.min(next, ...own);
      const lifetime = {
        oldest,
        frees: next - oldest,
        needs: Math.max(next, Math.max(...own) + 1) - oldest,
      };
      next = oldest;
      return lifetime;
    })
    .reverse();
}

function positionIn(
  scope: Scope,
  rows: number,
  columns: number,
  rowsPerGroup: number,
): { column: Signal; row: Signal; opens: Signal; closes: Signal } {
  const column = counter(scope, 'column', columns);
  const row = counter(scope.when('row_ends', column.isLast), 'row', rows);
  const within = rowsPerGroup > 1 ? bits(row.index, 0, Math.log2(rowsPerGroup)) : constant(0);
  const closes = scope.named(
    'closes_group',
    and(column.isLast, or(row.isLast, isSlot(within, rowsPerGroup - 1))),
  );
  return {
    column: column.index,
    row: within,
    closes,
    opens: scope.register('opens_group', closes, { reset: 1n }),
  };
}

/**
 * A ring of the last few lines, in as many banks as are written or read at once. Reading it in the
 * mirrored order extends the borders, so that all that follows is a plain pipeline.
 */
export function ring(
  outer: Scope,
  name: string,
  supply: Supply,
  demand: Demand,
): { hasLines: Signal; words: Signal[] } {
  const { side, range } = supply;
  const { program, blocks, blockEnds } = demand;
  const [rows = 1, ...inner] = supply.cells;
  const columns = inner.reduce((all, each) => all * each, 1);
  const banks = Math.max(side, at(blocks, 0).length);
  const rowsPerGroup = banks / side;
  const frameGroups = Math.ceil(rows / rowsPerGroup);
  const lifetimes = lifetimesOf(blocks, banks, frameGroups);
  const most = (key: 'frees' | 'needs'): number =>
    lifetimes.reduce((all, each) => Math.max(all, each[key]), 0);
  const wanted = most('needs') + Math.ceil(supply.rowsAhead / rowsPerGroup);
  const groups = columns === 1 ? 2 ** Math.ceil(Math.log2(wanted)) : wanted;
  const slots = { min: 0n, max: BigInt(groups - 1) };

  const control = outer.section(`Control of the ${name} ring`, { role: 'control' }).prefixed(name);
  const frees = control.wire(
    'frees',
    mux(
      blockEnds,
      program.ahead(`${name}_frees`, most('frees'), (block) => at(lifetimes, block).frees),
      constant(0),
    ),
  );
  const claimed = positionIn(
    control.prefixed('claim').when('moves', supply.claims),
    rows,
    columns,
    rowsPerGroup,
  );
  const taken = wordsHeld(control, 'taken', groups, and(supply.claims, claimed.opens), frees);
  supply.hasRoom(or(not(claimed.opens), less(taken, constant(groups))));
  const writing = control.prefixed('write').when('moves', supply.valid);
  const written = positionIn(writing, rows, columns, rowsPerGroup);
  const filled = wordsHeld(control, 'filled', groups, and(supply.valid, written.closes), frees);
  const tail = counter(writing.when('group_ends', written.closes), 'slot', groups).index;
  const wrapped = (slot: Signal): Signal =>
    columns === 1
      ? bits(slot, 0, Math.log2(groups))
      : narrow(mux(less(slot, constant(groups)), slot, subtract(slot, constant(groups))), slots);
  const head = control.declareRegister('head', slots, { reset: 0n });
  head.drive(wrapped(control.wire('next_head', add(head, frees))));

  const starts = times(2 * groups, (slot) => BigInt((slot % groups) * columns));
  const addresses = { min: 0n, max: BigInt(groups * columns - 1) };
  const addressOf = (slot: Signal, column: Signal): Signal =>
    columns === 1
      ? wrapped(slot)
      : narrow(add(control.table('start_of_slot', starts).read(slot), column), addresses);
  const sideBits = Math.log2(side);
  const [outerPlace, innerPlace] = [demand.places.at(-2), demand.places.at(-1) ?? constant(0)];
  const planeStarts = times(inner.length > 1 ? at(inner, 0) : 0, (row) =>
    BigInt(row * at(inner, 1)),
  );
  const column = control.named(
    'read_column',
    outerPlace
      ? add(control.table('start_of_row', planeStarts).read(outerPlace), innerPlace)
      : shiftRight(innerPlace, sideBits),
  );
  const within = delayChain(
    control,
    'within_cell',
    side > 1 && inner.length > 0 ? bits(innerPlace, 0, sideBits) : constant(0),
  )(2);
  const writeAddress = control.named('write_address', addressOf(tail, written.column));

  const scope = outer.section(`Ring, ${name}`).prefixed(name);
  const { width, signed } = formatOf(range);
  const perLine = supply.words.length / side;
  const outputs = times(banks, (bank) => {
    const line = supply.words.slice((bank % side) * perLine, ((bank % side) + 1) * perLine);
    const data = concat(line.map((word) => bits(word, 0, width)));
    const ram = scope.ram(`bank${bank}`, groups * columns, data.range);
    ram.write(writeAddress, data, and(supply.valid, isSlot(written.row, Math.floor(bank / side))));
    const offset = program.ahead(`${name}_group${bank}`, most('needs') - 1, (block) => {
      const own = at(blocks, block).find((each) => each % banks === bank);
      return own === undefined ? undefined : Math.floor(own / banks) - at(lifetimes, block).oldest;
    });
    const slot = control.register(`read_slot${bank}`, add(head, offset));
    const stored = scope.register(
      `stored${bank}`,
      ram.read(control.register(`read_address${bank}`, addressOf(slot, column))),
    );
    const words = times(perLine, (place) =>
      narrow(wrap(bits(stored, place * width, width), { width, signed }), range),
    );
    return scope.named(`line${bank}`, multiplexer(scope, `line${bank}`, within, words));
  });
  const needs = program.ahead(
    `${name}_needs`,
    most('needs'),
    (block) => at(lifetimes, block).needs,
  );
  return {
    hasLines: control.wire('has_lines', not(less(filled, needs))),
    words: at(blocks, 0).map((_, word) => {
      const bank = program.field(
        `${name}_bank_of${word}`,
        blocks.map((lines, block) => [block, at(lines, word) % banks]),
      );
      return scope.register(
        `word${word}`,
        multiplexer(scope, `word${word}`, delayChain(control, `bank_of${word}`, bank)(2), outputs),
      );
    }),
  };
}
