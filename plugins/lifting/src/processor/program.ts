import { at, times } from '@tapwright/core';
import { isScaling } from '@tapwright/kernels/lifting';
import type { RangedStep } from '@tapwright/kernels/lifting';

/** A register of a channel's delay chain. Age 0 holds the newest block. */
export interface Operand {
  readonly channel: number;
  readonly age: number;
}

/** `target += coefficient * sources`, in place. A scaling replaces its target instead. */
export interface Instruction {
  readonly step: RangedStep;
  readonly target: Operand;
  readonly sources: readonly Operand[];
  /** The instructions that must run a clock or more earlier, as they write what it uses. */
  readonly after: readonly number[];
  /** Those that must not run later, as they read what it overwrites. */
  readonly notBefore: readonly number[];
}

/** What runs once for each block. */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly results: readonly Operand[];
  /** The blocks by which the results lag. */
  readonly delay: number;
}

/** What the instructions so far have done to a channel. */
interface Channel {
  /** Words of this age and older have all their updates. */
  settled: number;
  /** The oldest that has been read or written. A younger word must stay as it is, as it grows into that. */
  oldestUsed: number;
  /** The age of a word less its lag, which a scaling with a delay changes. */
  skew: number;
  writer?: number;
  readers: number[];
}

/** Makes the steps causal: one that looks ahead works on an older word of its target. */
export function compile(steps: readonly RangedStep[], channelCount: number): Program {
  const channels = times(channelCount, (): Channel => ({
    settled: 0,
    oldestUsed: 0,
    skew: 0,
    readers: [],
  }));
  const effective = steps.filter((step) => isScaling(step) || at(step.taps, 0).value !== 0n);
  const instructions = effective.map((step, index): Instruction => {
    const [target, source] = [at(channels, step.target), at(channels, step.source)];
    const lag = Math.max(
      target.oldestUsed - target.skew,
      ...step.taps.map(({ delay }) =>
        isScaling(step) ? -Infinity : source.settled - source.skew - delay,
      ),
    );
    const age = lag + target.skew;
    const ages = isScaling(step) ? [age] : step.taps.map(({ delay }) => lag + delay + source.skew);
    const instruction = {
      step,
      target: { channel: step.target, age },
      sources: ages.map((each) => ({ channel: step.source, age: each })),
      after: [target.writer, source.writer].filter((writer) => writer !== undefined),
      notBefore: target.readers,
    };
    source.oldestUsed = Math.max(source.oldestUsed, ...ages);
    source.readers = [...source.readers, index];
    const skew = target.skew + (isScaling(step) ? at(step.taps, 0).delay : 0);
    channels[step.target] = { settled: age, oldestUsed: age, skew, writer: index, readers: [] };
    return instruction;
  });
  const delay = Math.max(0, ...channels.map(({ settled, skew }) => settled - skew));
  return {
    instructions,
    results: channels.map(({ skew }, channel) => ({ channel, age: delay + skew })),
    delay,
  };
}

export function nameOf({ channel, age }: Operand): string {
  return `c${channel}_${age}`;
}
