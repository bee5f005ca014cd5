import { at, sumOf, times } from '@tapwright/core';
import { byTime } from './operation.js';
import type { Operation, PeriodicFrame } from './operation.js';

/** The last of the results above that an operation needs. What wraps around is older. */
function newestOperand({ length, taps }: PeriodicFrame, level: number, index: number): number {
  return Math.min(2 * index + taps, length / 2 ** (level - 1)) - 1;
}

/**
 * The paper's n_c: the lead that stage 1 needs so that stage 2 never idles. It holds only for a frame
 * that is split to the end, and that is long against the filters. For any other it is 0.
 */
function stageLead({ length, taps, levels }: PeriodicFrame): number {
  if (length !== 2 ** levels || taps >= length / 2 - 1) return 0;
  const tapBits = Math.ceil(Math.log2(taps));
  const deeper = times(levels - tapBits - 2, (step) => {
    const stride = 2 ** (step + 1);
    return Math.ceil((taps / 2 + (stride - 1) * taps - 1.5 * stride + 1) / stride);
  });
  return taps / 2 + 2 ** tapBits - 1 + sumOf(deeper);
}

/**
 * Level 1 on one stage, and all others on a second. Times are slots of two clocks, from 1. A result
 * can be used `latency` slots later.
 */
export function twoStageSchedule(frame: PeriodicFrame, latency = 1): Operation[] {
  const { length, levels } = frame;
  const done = times(levels, (above): Operation[] =>
    times(above === 0 ? length / 2 : 0, (index) => ({ level: 1, index, time: index + 1 })),
  );
  const nextIndex = (level: number): number => at(done, level - 1).length;
  let open = times(levels - 1, (above) => above + 2);
  let previous: number | undefined;
  for (let time = (latency === 1 ? stageLead(frame) : 0) + 2; open.length > 0; time++) {
    const base = at(open, 0);
    const ready = open.filter((level) => {
      const operand = at(done, level - 2)[newestOperand(frame, level, nextIndex(level))];
      return operand !== undefined && operand.time + latency <= time;
    });
    const level: number | undefined =
      (previous === base ? ready.find((each) => each > base) : undefined) ?? ready[0];
    previous = level;
    if (level === undefined) continue;
    at(done, level - 1).push({ level, index: nextIndex(level), time });
    open = open.filter((each) => nextIndex(each) < length / 2 ** each);
  }
  return byTime(done.flat());
}

export interface StageTiming {
  /** For which an operation holds the stage. */
  readonly clocks: number;
  /** From its start until the next stage can read its low result. */
  readonly latency: number;
}

/** A stage for each level. Times are clocks from the first operation, in multiples of the stage's `clocks`. */
export function perLevelSchedule(
  frame: PeriodicFrame,
  stages: readonly StageTiming[],
): Operation[] {
  const done: Operation[][] = [];
  stages.forEach(({ clocks }, above) => {
    const level = above + 1;
    const operandsThere = (index: number): number =>
      level === 1
        ? 0
        : at(at(done, above - 1), newestOperand(frame, level, index)).time +
          at(stages, above - 1).latency;
    let time = -clocks;
    done.push(
      times(frame.length / 2 ** level, (index) => {
        time = Math.max(time + clocks, Math.ceil(operandsThere(index) / clocks) * clocks);
        return { level, index, time };
      }),
    );
  });
  return byTime(done.flat());
}
