import { InputError, plural } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';

export const UNIT_TAPS = { least: 3, usual: 4, most: 8 } as const;

/** What tells the architectures apart. */
export interface Organisation {
  /** Two's complement tables hold sums of some samples. Offset-binary ones hold all, with signs. */
  readonly coding: 'tc' | 'obc';
  /** Whether the tables are split into even and odd words, which are refreshed side by side. */
  readonly isSplit: boolean;
  /** Set to leave out the odd table in two's complement, where it repeats the even one. */
  readonly oneTable?: boolean;
  readonly unitTaps: number;
  /** Words of each table that are written on one clock. By default, chosen from the rate. */
  readonly refreshWords?: number;
}

export interface Plan extends Organisation {
  readonly refreshWords: number;
  readonly units: number;
  /** The samples after which the words of a table are back in their first places. */
  readonly rotations: number;
  readonly refreshClocks: number;
  readonly treeClocks: number;
  readonly clocks: number;
}

function wordsToRefresh({ unitTaps, isSplit }: Organisation): number {
  return 2 ** (unitTaps - (isSplit ? 2 : 1));
}

function planWith(spec: LmsSpec, organisation: Organisation, refreshWords: number): Plan {
  const { unitTaps, coding, isSplit } = organisation;
  const units = Math.ceil(spec.taps / unitTaps);
  const refreshClocks = wordsToRefresh(organisation) / refreshWords;
  const treeClocks = Math.ceil(Math.log2(units));
  return {
    ...organisation,
    refreshWords,
    units,
    rotations: coding === 'tc' && !isSplit ? unitTaps : unitTaps - 1,
    refreshClocks,
    treeClocks,
    clocks: refreshClocks + spec.weight.width + treeClocks + 1,
  };
}

/** Without a stated rate, it refreshes as many words a clock as the paper's count of clocks needs. */
export function planCycle(spec: LmsSpec, organisation: Organisation, spared?: number): Plan {
  const { unitTaps, refreshWords } = organisation;
  const most = wordsToRefresh(organisation);
  if (refreshWords !== undefined && most % refreshWords !== 0) {
    throw new InputError(
      `--refresh-words is ${refreshWords}, but it must be a power of two, and at most ${most} for --unit-taps ${unitTaps}.`,
      'refreshWords',
    );
  }
  const usual = spared === undefined ? 2 ** (Math.floor(unitTaps / 2) - 1) : 1;
  let plan = planWith(spec, organisation, refreshWords ?? usual);
  if (spared === undefined) return plan;
  while (plan.clocks > spared && refreshWords === undefined && plan.refreshWords < most) {
    plan = planWith(spec, organisation, 2 * plan.refreshWords);
  }
  if (plan.clocks <= spared) return plan;
  throw new InputError(
    `--clocks-per-sample is ${spared}, but this filter takes ${plural(plan.clocks, 'clock')}, one of them for each ` +
      `of the ${spec.weight.width} bits of a weight. Spare more, lower --weight-width, or use --arch mult.`,
    'clocksPerSample',
  );
}
