import { pairedTaps, singleTaps } from '@tapwright/blocks/fir';
import type { Operand } from '@tapwright/blocks/fir';
import { at, commonShift, InputError, LIMITS, nonZeroSpan, symmetryOf } from '@tapwright/core';
import type { Format, Symmetry } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import { slicedWeight } from './cost.js';
import type { CostModel } from './cost.js';
import { listedGroups } from './listed-groups.js';
import { searchGroups, sliceGroup, uniformGroups } from './search.js';
import type { Capacity } from './search.js';
import type { Group, Leaf, Port, RowPlan } from './types.js';

export interface RowContext {
  readonly input: Format;
  readonly options: DaOptions;
  readonly model: CostModel;
}

/** Finds operands by the index of their first tap. */
function lookUp(operands: readonly Operand[]): (members: readonly number[]) => Operand[] {
  const byFirst = new Map(operands.map((operand) => [operand.first, operand]));
  return (members) => members.map((member) => byFirst.get(member) as Operand);
}

export function preaddedFormat(kind: Symmetry, { input, options }: RowContext): Format {
  return {
    width: input.width + Number(options.preaddGrowth),
    signed: input.signed || kind === 'antisymmetric',
  };
}

/** Plans one inner product. A row without symmetry ignores the way of using it. */
export function planRow(
  row: readonly bigint[],
  wanted: RowPlan['symmetry'],
  context: RowContext,
): RowPlan {
  const { input, options } = context;
  const kind = symmetryOf(row);
  const symmetry = kind === 'none' ? 'none' : wanted;
  const { first, last } = nonZeroSpan(row);
  const isAntisymmetric = kind === 'antisymmetric';
  const operandsOf = lookUp(symmetry === 'preadd' ? pairedTaps(row) : singleTaps(row));
  const onePort = (members: number[]): Port[] => [{ operands: operandsOf(members), negate: false }];
  const leavesOf = (groups: Group[], portsOf: typeof onePort): Leaf[] =>
    groups.flatMap((group) => makeLeaf(row, group, portsOf, options));

  if (symmetry === 'mirror') {
    const { outer, middle } = mirrorGroups(row, Math.ceil((first + last) / 2), context);
    const twoPorts = (members: number[]): Port[] => [
      ...onePort(members),
      {
        operands: operandsOf(members.map((index) => first + last - index)),
        negate: isAntisymmetric,
      },
    ];
    return {
      symmetry,
      format: input,
      leaves: [...leavesOf(outer, twoPorts), ...leavesOf(middle, onePort)],
    };
  }

  const isPreadded = symmetry === 'preadd';
  const weights = isPreadded ? row.slice(0, Math.floor((first + last) / 2) + 1) : row;
  const format = isPreadded ? preaddedFormat(kind, context) : input;
  const leaves = leavesOf(groupsOf(weights, context), onePort);
  return { symmetry, format, leaves: withSubtractingCells(leaves, context.model) };
}

/**
 * Synthesis folds a table into its adder's LUTs only if the other operand feeds the carry chain.
 * A subtraction makes sure of that, so the later cells of a chain store their words negated.
 */
function withSubtractingCells(leaves: Leaf[], { chain }: CostModel): Leaf[] {
  return leaves.map((leaf, position) => {
    if (!chain || position % chain.length === 0) return leaf;
    return {
      ...leaf,
      weights: leaf.weights.map((weight) => -weight),
      ports: leaf.ports.map((port) => ({ ...port, negate: true })),
    };
  });
}

function nonZeroIndices(weights: readonly bigint[]): number[] {
  return weights.flatMap((weight, index) => (weight === 0n ? [] : [index]));
}

function capacityFor(count: number, { options, model }: RowContext): Capacity {
  const { groupSize, groupCount } = options;
  const { lutInputs, folded, chain } = model;
  if (groupSize !== undefined) return () => groupSize;
  if (groupCount !== undefined) return () => Math.max(1, Math.ceil(count / groupCount));
  if (!chain) return () => lutInputs + Number(folded);
  return (position) => (position % chain.length === 0 ? lutInputs : chain.cellInputs);
}

function sliced(groups: readonly Group[], { slices = [] }: DaOptions): Group[] {
  return groups.flatMap((group) => sliceGroup(group, slices));
}

function groupsOf(weights: readonly bigint[], context: RowContext, given?: Capacity): Group[] {
  const { options, model } = context;
  const members = nonZeroIndices(weights);
  const capacity = given ?? capacityFor(members.length, context);
  if (options.groups === 'search')
    return sliced(searchGroups(weights, members, capacity, model), options);
  if (options.groups === 'uniform') return sliced(uniformGroups(members, capacity), options);
  return sliced(listedGroups(options.groups, weights), options);
}

/**
 * Groups among the first `pairs` taps serve their mirror images too. The middle keeps a table of
 * its own: the centre tap, with any pairs beside it that are too few for a group but fit there.
 */
function mirrorGroups(
  row: readonly bigint[],
  pairs: number,
  context: RowContext,
): { outer: Group[]; middle: Group[] } {
  const { options } = context;
  const members = nonZeroIndices(row);
  const capacity = capacityFor(members.length, context);
  const size = capacity(0);
  const pairCount = Math.floor(members.length / 2);
  const leftOver = pairCount % size;
  const isListed = options.groups !== 'search' && options.groups !== 'uniform';
  const fitMiddle = !isListed && 2 * leftOver + (members.length % 2) <= size;
  const outerCount = fitMiddle ? pairCount - leftOver : pairCount;
  const middle = members.slice(outerCount, members.length - outerCount);
  return {
    outer: groupsOf(row.slice(0, Math.min(pairs, middle[0] ?? pairs)), context, capacity),
    middle: sliced(uniformGroups(middle, capacity), options),
  };
}

/** Weights that are zero in the group's slice lose their address bit. */
function makeLeaf(
  row: readonly bigint[],
  group: Group,
  portsOf: (members: number[]) => Port[],
  options: DaOptions,
): Leaf[] {
  const weightOf = (member: number): bigint => slicedWeight(at(row, member), group);
  const members = group.members.filter((member) => weightOf(member) !== 0n);
  if (members.length === 0) return [];
  requireTableFits(members.length, options);
  const shift = commonShift(members.map(weightOf));
  const weights = members.map((member) => weightOf(member) >> BigInt(shift));
  return [{ weights, shift: group.low + shift, ports: portsOf(members) }];
}

export function requireTableFits(taps: number, { table, coding }: DaOptions, pageBits = 0): void {
  const savedBits = Number(coding === 'obc') - pageBits;
  const most = Math.log2(LIMITS.tableWords) + savedBits;
  if (table !== 'rom' || taps <= most) return;
  throw new InputError(
    `A table for ${taps} taps has 2^${taps - savedBits} words, but the most is ` +
      `${LIMITS.tableWords}. Use --group-size ${most} or less.`,
    'groupSize',
  );
}
