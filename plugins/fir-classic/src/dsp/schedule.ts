import type { Operand } from '@tapwright/blocks/fir';
import { chunks } from '@tapwright/core';

/** Where a delay gets its samples: from what another reads on one of its steps. */
interface Feed {
  readonly from: Window;
  readonly step: number;
}

/** A stretch of the history that one multiplier port reads from. */
export interface Window {
  readonly name: string;
  /** The age of the sample wanted on each step. Missing where the port must give zero. */
  readonly ages: readonly (number | undefined)[];
  /** The age of the sample at address 0. */
  readonly newest: number;
  readonly depth: number;
  /** Without one, it takes the input. */
  readonly feed?: Feed;
}

/** One multiplier and what it does on each step. */
export interface Cell {
  readonly weights: readonly bigint[];
  readonly first: Window;
  readonly second?: Window;
}

/** A delay this short costs no more than the register that would feed a shorter one. */
const SHORT_DELAY = 16;

/**
 * Shares operands among the fewest multipliers that finish in time. Cell j passes its sum to cell
 * j - 1 for the next sample, so it reads its samples j places earlier. A window is fed from a read
 * that happens anyway, and at least `feedLatency` steps before the last, so none needs a second port.
 */
export function foldOperands(
  operands: readonly Operand[],
  mostClocks: number,
  feedLatency: (clocks: number) => number,
): { clocks: number; cells: Cell[]; windows: Window[] } {
  const clocks = Math.ceil(operands.length / Math.ceil(operands.length / mostClocks));
  const shares = chunks(operands, clocks);
  const wanted = shares.flatMap((share, cell) =>
    (['first', 'second'] as const).flatMap((port) => {
      const ages = share.map((operand) =>
        operand[port] === undefined ? undefined : operand[port] - cell,
      );
      const used = ages.filter((age) => age !== undefined);
      if (used.length === 0) return [];
      return {
        name: `cell${cell}_${port}`,
        ages,
        youngest: Math.min(...used),
        oldest: Math.max(...used),
      };
    }),
  );

  const windows = new Map<string, Window>();
  const feeds: (Feed & { age: number })[] = [];
  for (const { name, ages, youngest, oldest } of wanted.sort((a, b) => a.youngest - b.youngest)) {
    const usable = oldest < SHORT_DELAY ? [] : feeds.filter(({ age }) => age < youngest);
    const feed = usable.reduce<(typeof feeds)[number] | undefined>(
      (best, each) => (best && best.age >= each.age ? best : each),
      undefined,
    );
    const newest = feed ? feed.age + 1 : 0;
    const window = { name, ages, newest, depth: Math.max(2, oldest - newest + 1), feed };
    windows.set(name, window);
    ages.slice(0, clocks - feedLatency(clocks)).forEach((age, step) => {
      if (age !== undefined) feeds.push({ from: window, step, age });
    });
  }

  const cells = shares.map((share, cell) => ({
    weights: share.map(({ weight }) => weight),
    first: windows.get(`cell${cell}_first`) as Window,
    second: windows.get(`cell${cell}_second`),
  }));
  return { clocks, cells, windows: [...windows.values()] };
}
