import {
  branchesOf,
  clocksToSpare,
  needsReordering,
  pairBranches,
  pairedTaps,
  singleTaps,
  splitPolyphase,
} from '@tapwright/blocks/fir';
import type { Branch, Operand, Polyphase, RingJob } from '@tapwright/blocks/fir';
import { at, signedWidth, sumOf, times } from '@tapwright/core';
import type { Request } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';

/** One branch, for one channel. Cell c takes operand `c * steps + s` on step s. */
export interface Job {
  readonly branch: Branch;
  readonly operands: readonly Operand[];
  readonly steps: number;
}

/** The work of the cells in one period. */
export interface Program {
  readonly split: Polyphase;
  readonly jobs: readonly Job[];
  readonly cells: number;
  /** For each input. */
  readonly clocks: number;
  /** Set if the results must pass a buffer, to be put in order or evenly spaced. */
  readonly isBuffered: boolean;
}

export type DspRequest = Request<FirSpec, { readonly preadd: boolean }>;

/** The fewest cells that keep to the rate. Jobs are equally long, unless it saves a cell that they are not. */
function programFor(split: Polyphase, { spec, options, clocksPerSample }: DspRequest): Program {
  const branches = branchesOf(split);
  const operands = branches.map(({ pattern }) =>
    (options.preadd ? pairedTaps : singleTaps)(pattern),
  );
  const budget = clocksToSpare(split, clocksPerSample) * split.inputs;
  const most = Math.max(...operands.map(({ length }) => length));
  const evenCells = Math.ceil(most / Math.floor(budget / split.outputs));
  const unevenSteps = (cells: number): number[] =>
    operands.map(({ length }) => Math.max(1, Math.ceil(length / cells)));
  const fewer = times(split.inputs === 1 ? evenCells - 1 : 0, (index) => index + 1).find(
    (cells) => sumOf(unevenSteps(cells)) <= budget,
  );

  const steps = fewer ? unevenSteps(fewer) : operands.map(() => Math.ceil(most / evenCells));
  return {
    split,
    jobs: branches.map((branch, index) => ({
      branch,
      operands: at(operands, index),
      steps: at(steps, index),
    })),
    cells: fewer ?? evenCells,
    clocks: Math.max(Math.ceil(sumOf(steps) / split.inputs), split.mostBranches),
    isBuffered: fewer !== undefined || needsReordering(split, spec.channels),
  };
}

/** The sum of two taps is a bit wider than either, and so is that of two samples. */
export function pairsFitBlocks({ spec, target }: DspRequest): boolean {
  const [, narrowPort = Infinity] = target.dsp?.factorWidths ?? [];
  return (
    Math.min(signedWidth(spec.sets.flat()), spec.input.width + Number(!spec.input.signed)) <
    narrowPort
  );
}

export function planProgram(request: DspRequest): Program {
  const split = splitPolyphase(request.spec);
  const plain = programFor(split, request);
  if (!request.options.preadd || !pairsFitBlocks(request)) return plain;
  const paired = programFor(pairBranches(split), request);
  return paired.cells < plain.cells ? paired : plain;
}

/** Each sample has all its jobs done before the next channel's. */
export function stopsOf({ split }: Program, channels: number): RingJob[] {
  let first = 0;
  const nextPeriod = split.inputs + at(split.turns, 0).input;
  return split.turns.flatMap(({ input, branches }, index) => {
    const rounds = (split.turns[index + 1]?.input ?? nextPeriod) - input;
    const last = { nextChannel: { again: first, stride: 1 }, stride: (rounds - 1) * channels + 1 };
    first += branches.length;
    return [...times(branches.length - 1, () => ({ stride: 0 })), last];
  });
}

/** The most clocks from taking a sample to the last step of its jobs. That is at full rate, as gaps only help. */
export function longestWait({ split, jobs, clocks }: Program, channels: number): number {
  const stepsOf = new Map(jobs.map(({ branch, steps }) => [branch, steps]));
  let [done, longest] = [0, 0];
  // The second period starts with the backlog that every later one has.
  for (const start of [0, split.inputs]) {
    for (const { input, branches } of split.turns) {
      const work = sumOf(branches, (branch) => stepsOf.get(branch) as number);
      for (let channel = 0; channel < channels; channel++) {
        const arrival = ((start + input) * channels + channel) * clocks;
        done = Math.max(done, arrival) + work;
        longest = Math.max(longest, done - arrival);
      }
    }
  }
  return longest;
}
