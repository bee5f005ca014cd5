import { at, InputError, LIMITS, nonZeroSpan, symmetryOf } from '@tapwright/core';
import type { Format } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import { commonShift, slicedWeight } from './cost.js';
import type { CostModel } from './cost.js';
import { listedGroups } from './listed-groups.js';
import { searchGroups, sliceGroup, uniformGroups } from './search.js';
import type { Group, Leaf, Operand, Port, RowPlan } from './types.js';

export interface RowContext {
  readonly input: Format;
  readonly options: DaOptions;
  readonly model: CostModel;
}

function single(index: number): Operand {
  return { name: `x${index}`, first: index };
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
  const partnerOf = (index: number): number => first + last - index;
  const subtract = kind === 'antisymmetric';
  const leavesOf = (groups: Group[], portsOf: (members: number[]) => Port[]): Leaf[] =>
    groups.flatMap((group) => makeLeaf(row, group, portsOf, options));
  const plainPort = (members: number[]): Port[] => [
    { operands: members.map(single), negate: false },
  ];

  if (symmetry === 'none') {
    return { symmetry, format: input, leaves: leavesOf(groupsOf(row, context), plainPort) };
  }

  if (symmetry === 'preadd') {
    const paired = (index: number): Operand => {
      const second = partnerOf(index);
      if (second === index) return single(index);
      return {
        name: `x${index}_${subtract ? 'minus' : 'plus'}_x${second}`,
        first: index,
        second,
        subtract,
      };
    };
    const half = row.slice(0, Math.floor((first + last) / 2) + 1);
    return {
      symmetry,
      format: {
        width: input.width + Number(options.preaddGrowth),
        signed: input.signed || subtract,
      },
      leaves: leavesOf(groupsOf(half, context), (members) => [
        { operands: members.map(paired), negate: false },
      ]),
    };
  }

  const { outer, middle } = mirrorGroups(row, Math.ceil((first + last) / 2), context);
  const bothPorts = (members: number[]): Port[] => [
    ...plainPort(members),
    { operands: members.map(partnerOf).map(single), negate: subtract },
  ];
  const leaves = [...leavesOf(outer, bothPorts), ...leavesOf(middle, plainPort)];
  return { symmetry, format: input, leaves };
}

function nonZeroIndices(weights: readonly bigint[]): number[] {
  return weights.flatMap((weight, index) => (weight === 0n ? [] : [index]));
}

function groupSizeFor(count: number, { options, model }: RowContext): number {
  if (options.groupSize !== undefined) return options.groupSize;
  if (options.groupCount !== undefined) return Math.max(1, Math.ceil(count / options.groupCount));
  return model.lutInputs + Number(model.folded);
}

function sliced(groups: readonly Group[], { slices = [] }: DaOptions): Group[] {
  return groups.flatMap((group) => sliceGroup(group, slices));
}

function groupsOf(weights: readonly bigint[], context: RowContext, groupSize?: number): Group[] {
  const { options, model } = context;
  const members = nonZeroIndices(weights);
  const size = groupSize ?? groupSizeFor(members.length, context);
  if (options.groups === 'search')
    return sliced(searchGroups(weights, members, size, model), options);
  if (options.groups === 'uniform') return sliced(uniformGroups(members, size), options);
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
  const size = groupSizeFor(members.length, context);
  const pairCount = Math.floor(members.length / 2);
  const leftOver = pairCount % size;
  const isListed = options.groups !== 'search' && options.groups !== 'uniform';
  const fitMiddle = !isListed && 2 * leftOver + (members.length % 2) <= size;
  const outerCount = fitMiddle ? pairCount - leftOver : pairCount;
  const middle = members.slice(outerCount, members.length - outerCount);
  return {
    outer: groupsOf(row.slice(0, Math.min(pairs, middle[0] ?? pairs)), context, size),
    middle: sliced(uniformGroups(middle, size), options),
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

function requireTableFits(taps: number, { table, coding }: DaOptions): void {
  const foldedBits = Number(coding === 'obc');
  const most = Math.log2(LIMITS.tableWords) + foldedBits;
  if (table !== 'rom' || taps <= most) return;
  throw new InputError(
    `A table for ${taps} taps has 2^${taps - foldedBits} words, but the most is ` +
      `${LIMITS.tableWords}. Use --group-size ${most} or less.`,
    'groupSize',
  );
}
