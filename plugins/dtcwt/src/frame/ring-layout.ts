import { at } from '@tapwright/core';

/** The groups that a block reads, counted from the `oldest` that is still kept, and those that its end frees. */
type Lifetime = Readonly<Record<'oldest' | 'needs' | 'frees', number>>;

/**
 * Line n lies in bank `n % banks`. A group is one line in each bank, and is allocated and freed as
 * a whole. The groups of a frame go round the slots.
 */
export interface RingLayout {
  readonly banks: number;
  /** The rows of cells in a frame, and in a group. */
  readonly rows: number;
  readonly rowsPerGroup: number;
  /** The addresses that a slot takes in each bank. */
  readonly columns: number;
  readonly slots: number;
  /** One for each block. */
  readonly lifetimes: readonly Lifetime[];
  readonly most: Omit<Lifetime, 'oldest'>;
}

/** What fills a ring: cells of `side` words along every axis, in raster order. */
export interface Filling {
  readonly side: number;
  /** Along each axis, the outermost first. */
  readonly cells: readonly number[];
  /** The rows of cells that may be on their way, or waiting to be read. */
  readonly rowsAhead: number;
}

/** For each block of the outermost axis, the lines that it reads side by side. */
export type Blocks = readonly (readonly number[])[];

/** Mirroring reads old lines again, so a group is kept until no later block reads it. */
function lifetimesOf(blocks: Blocks, banks: number, frameGroups: number): Lifetime[] {
  const lifetimes: Lifetime[] = [];
  for (let block = blocks.length - 1; block >= 0; block--) {
    const groups = at(blocks, block).map((line) => Math.floor(line / banks));
    const next = lifetimes.at(-1)?.oldest ?? frameGroups;
    const oldest = block === 0 ? 0 : Math.min(next, ...groups);
    const end = Math.max(next, Math.max(...groups) + 1);
    lifetimes.push({ oldest, needs: end - oldest, frees: next - oldest });
  }
  return lifetimes.reverse();
}

export function layOutRing({ side, cells, rowsAhead }: Filling, blocks: Blocks): RingLayout {
  const [rows = 1, ...inner] = cells;
  const columns = inner.reduce((all, each) => all * each, 1);
  const banks = Math.max(side, at(blocks, 0).length);
  const rowsPerGroup = banks / side;
  const lifetimes = lifetimesOf(blocks, banks, Math.ceil(rows / rowsPerGroup));
  const mostOf = (key: keyof Lifetime): number =>
    lifetimes.reduce((all, each) => Math.max(all, each[key]), 0);
  const most = { needs: mostOf('needs'), frees: mostOf('frees') };
  const wanted = most.needs + Math.ceil(rowsAhead / rowsPerGroup);
  // Where a slot is a single address, a power of two wraps for free.
  const slots = columns === 1 ? 2 ** Math.ceil(Math.log2(wanted)) : wanted;
  return { banks, rows, rowsPerGroup, columns, slots, lifetimes, most };
}
