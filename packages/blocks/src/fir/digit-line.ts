import { and, bits, concat, constant, mux, not, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Sequencer } from '../control/sequencer.js';
import type { Job } from './engine.js';
import { lineSection, planLine, tappedLine } from './tapped-line.js';
import type { LinePlan, LineRequest, Taps } from './tapped-line.js';

/** How samples are cut up, to be read a digit on each step. */
export interface Digits {
  readonly digitBits: number;
  readonly digits: number;
  readonly order: 'lsb' | 'msb';
  /** Set to repeat the last digit on one more step, as serial pre-adders need of a sign. */
  readonly repeatsLast?: boolean;
}

export interface DigitLinePlan extends Digits, LinePlan {}

export function planDigitLine(
  digits: Digits,
  { channels, ...request }: Omit<LineRequest, 'spacing'> & { readonly channels: number },
): DigitLinePlan {
  const line = planLine({ ...request, spacing: digits.digits * channels });
  // The parallel-in registers have no reset either, and empty first.
  return {
    ...digits,
    ...line,
    flushClocks: line.flushClocks > 0 ? line.flushClocks + digits.digits : 0,
  };
}

/** The digit of each sample that a step reads, unsigned: from parallel-in registers, then from a delay line. */
export function digitLine(scope: Scope, plan: DigitLinePlan, job: Job, steps: Sequencer): Taps {
  const { digitBits, digits, order } = plan;
  const width = digits * digitBits;
  const moving = plan.repeatsLast ? not(steps.beforeLast) : constant(1);
  const emptied = (word: Signal): Signal => {
    const none = bits(constant(0), 0, digitBits);
    if (digits === 1) return none;
    const rest = bits(word, order === 'lsb' ? digitBits : 0, width - digitBits);
    return concat(order === 'lsb' ? [rest, none] : [none, rest]);
  };

  const note = `They give ${digitBits === 1 ? 'a bit' : `${digitBits} bits`} on each clock, ${order.toUpperCase()} first.`;
  const loading = scope.section('Parallel-in registers', { note }).when('load_or_shift', moving);
  const newest = job.lanes.slice(0, plan.lanes).map((lane, age) => {
    const word = loading.declareRegister(`x${age}`, unsigned(width));
    word.drive(mux(steps.ready, bits(lane, 0, width), emptied(word)));
    return bits(word, order === 'lsb' ? 0 : width - digitBits, digitBits);
  });
  const shifts = and(steps.busy(1), moving);
  return tappedLine(scope, lineSection(scope, plan, shifts), plan, newest, {
    shifts,
    flushing: job.flushing,
  });
}
