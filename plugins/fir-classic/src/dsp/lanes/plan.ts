import {
  branchesOf,
  clocksPerJob,
  pairBranches,
  pairedTaps,
  singleTaps,
  splitFilter,
} from '@tapwright/blocks/fir';
import type { Branch, Operand, Polyphase } from '@tapwright/blocks/fir';
import { at, chunks, sumOf } from '@tapwright/core';
import { pairsFitBlocks } from '../polyphase/program.js';
import type { DspRequest } from '../polyphase/program.js';

/** What one multiplier takes, step by step. */
export type Cell = readonly Operand[];

/** Cells that add along the cascade of DSP blocks. The first gives the sum, and each later one works a job further ahead. */
export type Chain = readonly Cell[];

export interface BranchPlan {
  readonly branch: Branch;
  readonly chains: readonly Chain[];
  /** The only product of a branch, if it is by a constant. Shifts and adds make it. */
  readonly lone?: Operand;
}

export interface LanePlan {
  readonly split: Polyphase;
  readonly steps: number;
  readonly branches: readonly BranchPlan[];
  readonly cells: readonly Cell[];
}

/** A cell can work ahead by as many jobs as its newest sample is old. Each joins the longest chain that it can. */
function chainsOf(cells: readonly Cell[], samplesPerJob: number): Chain[] {
  const chains: Cell[][] = [];
  for (const cell of cells) {
    const open = chains.find(({ length }) => length * samplesPerJob <= at(cell, 0).first);
    if (open) open.push(cell);
    else chains.push([cell]);
  }
  return chains;
}

function planFor(split: Polyphase, { spec, options, clocksPerSample }: DspRequest): LanePlan {
  const isFixed = !spec.reloadFormat && spec.sets.length === 1;
  const work = branchesOf(split).map((branch) => ({
    branch,
    operands: (options.preadd ? pairedTaps : singleTaps)(branch.pattern),
  }));
  const isLone = (operands: readonly Operand[]): boolean =>
    isFixed && operands.length === 1 && at(operands, 0).second === undefined;
  const lengths = work.map(({ operands }) => (isLone(operands) ? 0 : operands.length));
  const cellsAt = (steps: number): number => sumOf(lengths, (length) => Math.ceil(length / steps));
  const fewest = cellsAt(clocksPerJob(split, clocksPerSample));
  let steps = 1;
  while (cellsAt(steps) > fewest) steps++;

  const branches = work.map(({ branch, operands }): BranchPlan => {
    if (isLone(operands)) return { branch, chains: [], lone: at(operands, 0) };
    // Where taps change, no cell can know the weights of a later job.
    return { branch, chains: chainsOf(chunks(operands, steps), isFixed ? split.inputs : Infinity) };
  });
  return { split, steps, branches, cells: branches.flatMap(({ chains }) => chains.flat()) };
}

/** Each result of a block has cells of its own, as few as keep up. */
export function planLanes(request: DspRequest): LanePlan {
  const split = splitFilter(request.spec);
  const plain = planFor(split, request);
  if (!request.options.preadd || !pairsFitBlocks(request)) return plain;
  const paired = planFor(pairBranches(split), request);
  return paired.cells.length < plain.cells.length ? paired : plain;
}
