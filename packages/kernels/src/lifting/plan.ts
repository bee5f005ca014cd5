import { at, formatOf, hull, InputError, LIMITS, rangeOf, times } from '@tapwright/core';
import type { Beat, Fact, Format, Lane, OutputRule, Range, Streams } from '@tapwright/core';
import { applyOutputRule } from '../kit/output-rule.js';
import { inputLane } from '../kit/weighted-sum.js';
import { boundOf, boundsAfter, peakOf, widest, wordsOf } from './bounds.js';
import type { Bound } from './bounds.js';
import { misfitBetween } from './forms.js';
import { derivePrecision, showBound } from './precision.js';
import type { Precision } from './precision.js';
import { runFromZeros } from './run.js';
import type { Scheme } from './schemes.js';
import { fixStep, inverseOf, isScaling, splitStep } from './steps.js';
import type { FixedStep, Grain, Step } from './steps.js';

export interface LiftSpec extends Scheme {
  readonly channels: number;
  /** Of the forward transform's input. */
  readonly sample: Format;
  readonly isInverse: boolean;
  readonly precision: Partial<Precision>;
}

/** A step, and the words that it can leave in its target. */
export interface RangedStep extends FixedStep {
  readonly range: Range;
}

/** A scheme in fixed point, rounded at one grain. */
export interface LiftPlan {
  readonly steps: readonly RangedStep[];
  readonly streams: Streams;
  /** The inputs are shifted up by this to become words. */
  readonly inputShift: number;
  /** How words become outputs. */
  readonly output: OutputRule;
  readonly facts: readonly Fact[];
  /** The results of a circuit that gives them `delay` blocks late. */
  model(input: readonly Beat[], delay: number): Beat[];
}

export function withRanges(
  steps: readonly FixedStep[],
  bounds: readonly (readonly Bound[])[],
  guardBits: number,
): RangedStep[] {
  return steps.map((step, index) => ({
    ...step,
    range: wordsOf(at(at(bounds, index), step.target), guardBits),
  }));
}

export function requireWordsFit(range: Range): void {
  const { width } = formatOf(range);
  if (width <= LIMITS.width) return;
  throw new InputError(
    `The words would have ${width} bits, but the most is ${LIMITS.width}. Lower --width or --guard-bits.`,
    'width',
  );
}

export function planLift(spec: LiftSpec, grain: Grain): LiftPlan {
  const { channels, sample, isInverse } = spec;
  const fix = (steps: readonly Step[], { coeffFrac }: Precision): FixedStep[] =>
    steps.flatMap((step) => splitStep(fixStep(step, coeffFrac), grain));
  const samples = times(channels, () => boundOf(rangeOf(sample)));
  const resultsAt = (precision: Precision): Bound =>
    widest(at(boundsAfter(fix(spec.steps, precision), samples, precision.guardBits), -1));
  const errorAt = (precision: Precision): number =>
    resultsAt(precision).error +
    peakOf(at(samples, 0)) * misfitBetween(spec.steps, fix(spec.steps, precision), channels);
  const given = {
    ...spec.precision,
    guardBits: spec.precision.guardBits ?? (spec.isReversible ? 0 : undefined),
  };
  const precision = derivePrecision(given, errorAt);
  const { guardBits, coeffFrac } = precision;

  const wordRange = wordsOf(resultsAt(precision), guardBits);
  const word = { ...inputLane('', formatOf(wordRange)), fraction: guardBits };
  const fixed = fix(isInverse ? inverseOf(spec.steps) : spec.steps, precision);
  const inputs = isInverse ? times(channels, () => boundOf(word.range, guardBits)) : samples;
  const bounds = boundsAfter(fixed, inputs, guardBits);
  const steps = withRanges(fixed, bounds, guardBits);
  requireWordsFit(hull(steps.map(({ range }) => range)));

  const lanesLike = (lane: Lane, letter: string): Lane[] =>
    times(channels, (channel) => ({ ...lane, name: `${letter}${channel}` }));
  const [plain, lifted] = [inputLane('', sample), word];
  const inputShift = isInverse ? 0 : guardBits;
  const output: OutputRule = {
    drop: isInverse ? guardBits : 0,
    round: 'half-up',
    overflow: 'saturate',
    limit: isInverse ? sample : undefined,
  };
  const isExactlyUndone = spec.steps.every(
    (step) => !isScaling(step) || Math.abs(at(step.taps, 0).coefficient) === 1,
  );
  const inverseError = (): number =>
    widest(at(bounds, -1)).error +
    peakOf(at(inputs, 0)) * misfitBetween(inverseOf(spec.steps), fixed, channels) +
    (guardBits > 0 ? 0.5 : 0);
  const errorBound = showBound(isInverse ? inverseError() : errorAt(precision));
  const undoing = {
    label: 'Inverse',
    value: `${isExactlyUndone ? 'exact' : 'approximate, as steps scale,'} after a forward core that rounds alike; other inputs saturate`,
  };
  return {
    steps,
    streams: {
      input: { lanes: lanesLike(isInverse ? lifted : plain, 'x') },
      output: { lanes: lanesLike(isInverse ? plain : lifted, 'y'), errorBound },
    },
    inputShift,
    output,
    facts: [
      {
        label: 'Arithmetic',
        value: `${guardBits} guard bits, coefficients with up to ${coeffFrac} fraction bits, one rounding for each ${grain}`,
      },
      ...(isInverse ? [undoing] : []),
      {
        label: 'Error bound',
        value: `${errorBound} input steps from the real-valued ${isInverse ? 'inverse' : 'scheme; nothing can overflow'}`,
      },
    ],
    model: (input, delay) =>
      runFromZeros(
        steps,
        input.map(({ lanes }) => lanes.map((value) => value << BigInt(inputShift))),
        delay,
      ).map((block) => ({
        lanes: block.map((value) => applyOutputRule(value, output)),
      })),
  };
}
