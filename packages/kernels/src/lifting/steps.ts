import { abs, at, isPlainShift, scaleToInteger, signedDigits, times } from '@tapwright/core';

export interface Tap {
  /** The tap reads the source this many blocks back. A negative delay looks ahead. */
  readonly delay: number;
  readonly coefficient: number;
}

/**
 * `target += taps * source`. If the two channels are one, the step scales and delays it instead:
 * `target = tap * target`. A scheme is a list of steps, in the order in which they run.
 */
export interface Step {
  readonly target: number;
  readonly source: number;
  readonly taps: readonly Tap[];
  /** Set in an inverse, which takes off the very term that the forward step added. */
  readonly isSubtracted?: boolean;
}

export interface FixedTap extends Tap {
  /** The coefficient, which is rounded here, times `2^fraction`. */
  readonly value: bigint;
}

/** A step in fixed point. The sum of its products is rounded once, to a whole word. */
export interface FixedStep extends Step {
  readonly taps: readonly FixedTap[];
  readonly fraction: number;
  readonly round: 'half-up' | 'floor';
}

/** How much of a step is rounded at once: all of it, equal taps, each tap, or each signed digit of a tap. */
export type Grain = 'step' | 'pair' | 'tap' | 'digit';

export function isScaling({ target, source }: Step): boolean {
  return target === source;
}

export function inverseOf(steps: readonly Step[]): Step[] {
  return steps.toReversed().map((step) =>
    isScaling(step)
      ? {
          ...step,
          taps: step.taps.map(({ delay, coefficient }) => ({
            delay: 0 - delay,
            coefficient: 1 / coefficient,
          })),
        }
      : { ...step, isSubtracted: !step.isSubtracted },
  );
}

/** Rounds the coefficients to `fraction` bits, and keeps only as many of those as the step needs. */
export function fixStep(step: Step, mostFraction: number): FixedStep {
  let fraction = mostFraction;
  let values = step.taps.map(({ coefficient }) => scaleToInteger(coefficient, fraction));
  for (; fraction > 0 && values.every((value) => value % 2n === 0n); fraction--) {
    values = values.map((value) => value / 2n);
  }
  const taps = step.taps.map((tap, index) => ({
    delay: tap.delay,
    coefficient: Number(at(values, index)) / 2 ** fraction,
    value: at(values, index),
  }));
  return { ...step, taps, fraction, round: 'half-up' };
}

/** A digit's term is its sign times the shifted word, rounded down. */
function digitSteps(step: FixedStep, tap: FixedTap): FixedStep[] {
  if (tap.value === 0n) return [{ ...step, taps: [tap] }];
  return signedDigits(tap.value).map((digit) => {
    const taps = [
      { delay: tap.delay, coefficient: Number(abs(digit)) / 2 ** step.fraction, value: abs(digit) },
    ];
    return {
      ...step,
      taps,
      round: 'floor',
      isSubtracted: (step.isSubtracted ?? false) !== digit < 0n,
    };
  });
}

function inPairs(taps: readonly FixedTap[]): FixedTap[][] {
  const groups: FixedTap[][] = [];
  for (const tap of taps) {
    const single = groups.find((group) => group.length === 1 && at(group, 0).value === tap.value);
    if (single) single.push(tap);
    else groups.push([tap]);
  }
  return groups;
}

/** Steps that round at a finer grain, the newest sample first. A scaling is one tap, or one digit. */
export function splitStep(step: FixedStep, grain: Grain): FixedStep[] {
  if (grain === 'step' || (isScaling(step) && !isPlainShift(at(step.taps, 0).value))) return [step];
  const taps = step.taps.toSorted((a, b) => a.delay - b.delay);
  if (grain === 'digit') return taps.flatMap((tap) => digitSteps(step, tap));
  const groups = grain === 'pair' ? inPairs(taps) : taps.map((tap) => [tap]);
  return groups.map((group) => ({ ...step, taps: group }));
}

/** The blocks by which a stream's results must lag its inputs, so that no step looks into the future. */
export function leastDelay(steps: readonly Step[], channels: number): number {
  const lags = times(channels, () => 0);
  for (const step of steps) {
    const needed = Math.max(...step.taps.map(({ delay }) => at(lags, step.source) - delay));
    lags[step.target] = isScaling(step) ? needed : Math.max(needed, at(lags, step.target));
  }
  return Math.max(0, ...lags);
}
