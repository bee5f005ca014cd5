import { plural } from '@tapwright/core';
import type { Counts, Fact } from '@tapwright/core';
import { foldOffset } from './circuit/tables.js';
import type { DaOptions } from './options.js';
import { leavesOf, preadderCount } from './plan/plan.js';
import type { Plan, RowPlan } from './plan/types.js';

/** The copies of a row's tables. In a parallel core, a row without pre-adders has one fewer. */
function copiesOf(row: RowPlan, plan: Plan): number {
  return plan.clocks === 1 ? row.format.width : plan.planes;
}

/** What the theory says that the datapath is made of. Verification compares it with the circuit. */
export function claimedCounts(plan: Plan, options: DaOptions): Partial<Counts> {
  const isFolded = options.coding === 'obc';
  const isSerial = plan.clocks > 1;
  const counts = {
    multipliers: 0,
    adders: preadderCount(plan),
    tables: 0,
    tableWords: 0,
    tableReads: 0,
  };

  for (const row of plan.rows.filter(({ leaves }) => leaves.length > 0)) {
    const copies = copiesOf(row, plan);
    for (const { weights, ports } of row.leaves) {
      const reads = copies * ports.length;
      const addressBits = weights.length - Number(isFolded);
      counts.adders += reads * (options.table === 'addsub' ? weights.length : 1);
      if (options.table === 'addsub' || addressBits === 0) continue;
      counts.tables += copies;
      counts.tableWords += copies * 2 ** addressBits;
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
  return isSerial && options.accumulator === 'carry-save'
    ? { ...counts, adders: undefined }
    : counts;
}

const MOST_SIZES_LISTED = 12;

export function describePlan(plan: Plan, options: DaOptions): Fact[] {
  const { planes, clocks, rows } = plan;
  const leaves = leavesOf(rows);
  const sizes = leaves.map(({ weights }) => weights.length);
  const taps = sizes.length > MOST_SIZES_LISTED ? `up to ${Math.max(...sizes)}` : sizes.join(', ');
  const coding = options.coding === 'obc' ? 'offset binary' : "two's complement";
  const form = options.table === 'rom' ? '' : ', made by adders';
  const schedule =
    clocks === 1
      ? `all ${plural(planes, 'bit plane')} at once`
      : `${plural(planes, 'bit plane')} on each of ${clocks} clocks, ` +
        `${options.order.toUpperCase()} first, into a ${options.accumulator} accumulator`;
  const isMirrored = leaves.some(({ ports }) => ports.length > 1);
  const preadders = preadderCount(plan);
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
