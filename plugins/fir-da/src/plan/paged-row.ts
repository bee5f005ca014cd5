import { pairedTaps, singleTaps } from '@tapwright/blocks/fir';
import type { Branch } from '@tapwright/blocks/fir';
import { at, chunks, flagOf, InputError, symmetryOf } from '@tapwright/core';
import type { Target } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import { preaddedFormat, requireTableFits } from './row.js';
import type { RowContext } from './row.js';
import type { Paging, RowPlan } from './types.js';

const LEAST_TAPS_IN_A_TABLE = 2;
/** Those of the smallest block RAM. */
const BLOCK_ADDRESS_BITS = 8;

/** The other values of these options build the taps into the circuit's structure. */
export function requirePageable(options: DaOptions, { isWritable }: Paging): void {
  const { coding, table, groups, slices, symmetry, tree } = options;
  const faults: readonly [key: keyof DaOptions, isFault: boolean][] = [
    ['coding', coding !== 'tc'],
    ['table', table !== 'rom'],
    ['groups', groups !== 'search' && groups !== 'uniform'],
    ['slices', slices !== undefined],
    ['symmetry', symmetry === 'mirror'],
    ['tree', tree === 'systolic' && isWritable],
  ];
  const [key] = faults.find(([, isFault]) => isFault) ?? [];
  if (key === undefined) return;
  throw new InputError(
    `${flagOf(key)} is ${String(options[key])}, but that needs fixed taps. Leave it out, or leave out ${isWritable ? '--reload' : '--coeff-sets'}.`,
    key,
  );
}

/** The taps whose table, with all its pages, still takes the least memory that the target has. */
function tapsInPagedTable(
  { pageBits, isWritable }: Paging,
  { lutInputs, hasLutRam }: Target,
): number {
  // Six-input LUTs hold the most bits of RAM at half their depth.
  const ramBits = hasLutRam ? Math.min(lutInputs, 5) : BLOCK_ADDRESS_BITS;
  return Math.max(LEAST_TAPS_IN_A_TABLE, (isWritable ? ramBits : lutInputs) - pageBits);
}

/** Plans an inner product whose weights change. Neighbours share a table, which has a page for each set. */
export function planPagedRow(
  branch: Branch,
  wanted: RowPlan['symmetry'],
  context: RowContext,
  paging: Paging,
  target: Target,
): RowPlan {
  const { input, options } = context;
  const kind = symmetryOf(branch.pattern);
  const symmetry = kind === 'none' ? 'none' : wanted;
  const operands = (symmetry === 'preadd' ? pairedTaps : singleTaps)(branch.pattern);
  const {
    groupCount,
    groupSize = groupCount
      ? Math.max(1, Math.ceil(operands.length / groupCount))
      : tapsInPagedTable(paging, target),
  } = options;
  const leaves = chunks(operands, groupSize).map((members) => {
    requireTableFits(members.length, options, paging.pageBits);
    const picked = <Value>(values: readonly Value[]): Value[] =>
      members.map(({ first }) => at(values, first));
    const sets = branch.sets.map(picked);
    return {
      weights: at(sets, 0),
      shift: 0,
      ports: [{ operands: members, negate: false }],
      ...(paging.isWritable ? { taps: picked(branch.taps ?? []) } : { sets }),
    };
  });
  return {
    symmetry,
    format: symmetry === 'preadd' ? preaddedFormat(kind, context) : input,
    leaves,
  };
}
