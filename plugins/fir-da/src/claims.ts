import { at, plural, shiftRange, sumOf } from '@tapwright/core';
import type { Counts, Fact, Streams } from '@tapwright/core';
import { foldOffset } from './circuit/tables.js';
import type { DaOptions } from './options.js';
import { leavesOf, preadderCount } from './plan/plan.js';
import type { Plan, RowPlan } from './plan/types.js';

/** The copies of a row's tables. In a parallel core, a row without pre-adders has one fewer. */
function copiesOf(row: RowPlan, plan: Plan): number {
  return plan.clocks === 1 ? row.format.width : plan.planes;
}

function preaddersOf(plans: readonly Plan[]): number {
  return sumOf(plans, preadderCount);
}

/** What the theory says that the datapath is made of. Verification compares it with the circuit. */
export function claimedCounts(plans: readonly Plan[], options: DaOptions): Partial<Counts> {
  const isFolded = options.coding === 'obc';
  const counts = {
    multipliers: 0,
    adders: preaddersOf(plans),
    tables: 0,
    tableWords: 0,
    tableReads: 0,
  };

  const rows = plans.flatMap((plan) => plan.rows.map((row) => ({ plan, row })));
  for (const { plan, row } of rows.filter((each) => each.row.leaves.length > 0)) {
    const isSerial = plan.clocks > 1;
    const copies = copiesOf(row, plan);
    for (const { weights, ports } of row.leaves) {
      const reads = copies * ports.length;
      const addressBits = weights.length - Number(isFolded);
      counts.adders += reads * (options.table === 'addsub' ? weights.length : 1);
      if (options.table === 'addsub' || addressBits === 0 || plan.paging?.isWritable) continue;
      counts.tables += copies;
      counts.tableWords += copies * (plan.paging?.pages ?? 1) * 2 ** addressBits;
      counts.tableReads += reads;
    }
    // A tree has one adder fewer than operands, and an accumulator makes up for that.
    if (!isSerial) counts.adders -= 1;
    // A parallel core needs this adder even for an offset of zero, to settle the sign.
    const addsOffset =
      !isSerial || (options.order === 'msb' && foldOffset(row, copies * plan.clocks) !== 0n);
    if (isFolded && addsOffset) counts.adders += 1;
  }
  // The chunks of a carry-save accumulator depend on widths that only the circuit knows.
  return plans.some(({ clocks }) => clocks > 1) && options.accumulator === 'carry-save'
    ? { ...counts, adders: undefined }
    : counts;
}

const MOST_SIZES_LISTED = 12;

export function describePlans(plans: readonly Plan[], options: DaOptions): Fact[] {
  const { planes, clocks, paging } = plans.reduce((slowest, each) =>
    each.clocks > slowest.clocks ? each : slowest,
  );
  const leaves = plans.flatMap(({ rows }) => leavesOf(rows));
  const sizes = leaves.map(({ weights }) => weights.length);
  const taps = sizes.length > MOST_SIZES_LISTED ? `up to ${Math.max(...sizes)}` : sizes.join(', ');
  const coding = options.coding === 'obc' ? 'offset binary' : "two's complement";
  const pages = paging ? `, with ${paging.pages} pages${paging.isWritable ? ' in RAM' : ''}` : '';
  const form = options.table === 'rom' ? pages : ', made by adders';
  const schedule =
    clocks === 1
      ? `all ${plural(planes, 'bit plane')} at once`
      : `${plural(planes, 'bit plane')} on each of ${clocks} clocks, ` +
        `${options.order.toUpperCase()} first, into a ${options.accumulator} accumulator`;
  const isMirrored = leaves.some(({ ports }) => ports.length > 1);
  const preadders = preaddersOf(plans);
  const unused = isMirrored ? 'mirrored taps read one table through two ports' : 'not used';
  return [
    { label: 'Schedule', value: schedule },
    {
      label: 'Tables',
      value: `${leaves.length} for each plane, of ${taps} taps, ${coding}${form}`,
    },
    {
      label: 'Sums',
      value:
        options.tree === 'systolic'
          ? `systolic chains of up to ${options.chain} cells, then a binary tree`
          : `a ${options.tree} tree`,
    },
    { label: 'Symmetry', value: preadders > 0 ? plural(preadders, 'pre-adder') : unused },
  ];
}

/** Pre-adders that gain no bit are right only for inputs within half of full scale. */
export function streamsFor(plans: readonly Plan[], options: DaOptions, streams: Streams): Streams {
  if (options.preaddGrowth || preaddersOf(plans) === 0) return streams;
  const lanes = streams.input.lanes.map((lane) => ({ ...lane, range: shiftRange(lane.range, -1) }));
  return { ...streams, input: { ...streams.input, lanes } };
}

/** Each plane of a random input is a random address. This many miss a word once in 1000 cores. */
export function beatsToReadEveryWord(plans: readonly Plan[]): number {
  const leaves = plans.flatMap(({ rows }) => leavesOf(rows));
  const sizes = leaves.map(({ weights }) => 2 ** Math.min(weights.length, 17));
  const words = sumOf(sizes);
  const planes = Math.max(1, at(plans, 0).input.width - 1);
  return Math.ceil((Math.max(...sizes) * Math.log(1000 * words)) / planes);
}
