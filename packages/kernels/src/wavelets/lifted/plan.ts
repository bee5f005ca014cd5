import { at, hull, rangeOf, times } from '@tapwright/core';
import { boundOf } from '../../lifting/bounds.js';
import type { Bound } from '../../lifting/bounds.js';
import { requireWordsFit } from '../../lifting/plan.js';
import type { Precision } from '../../lifting/precision.js';
import { fixStep, inverseOf, isScaling } from '../../lifting/steps.js';
import type { FixedStep, Step } from '../../lifting/steps.js';
import { fixWavelet } from '../fixed.js';
import type { FixedWavelet } from '../fixed.js';
import { finalBands, misfitsOf } from '../responses.js';
import type { WaveletSpec } from '../specify.js';
import { factorBank, misfitOf } from './factoring.js';
import { forwardLevels, inverseLevels, responsesOf } from './levels.js';
import type { Level, Recipe, Transform } from './levels.js';

export interface LiftedWavelet extends FixedWavelet {
  /** The finest first. On an endless stream, their steps end in a scaling, and have the bands' delays. */
  readonly levels: readonly Level[];
}

/** On mirrored frames, the scalings of all the passes are one for each band. Otherwise they stay among the steps, for their delays. */
function transformOf(
  scheme: readonly Step[],
  { mode, dimensions, borders }: WaveletSpec,
  isInverse: boolean,
): Transform {
  const isMirrored = mode === 'mirror';
  const [low, high] = scheme
    .filter(isScaling)
    .map(({ taps }) => (isMirrored ? at(taps, 0).coefficient : 1)) as [number, number];
  const factors = dimensions === 1 ? [low, high] : [low * low, high * low, low * high, high * high];
  const directed = (steps: readonly Step[]): readonly Step[] =>
    isInverse ? inverseOf(steps) : steps;
  return {
    isInverse,
    dimensions,
    borders: borders?.[isInverse ? 'inverse' : 'forward'],
    steps: directed(scheme.filter((step) => !isMirrored || !isScaling(step))),
    scales: factors.flatMap((coefficient) =>
      directed([{ target: 0, source: 0, taps: [{ delay: 0, coefficient }] }]),
    ),
  };
}

/** A transform as lifting steps in fixed point. */
export function planLifting(spec: WaveletSpec): LiftedWavelet {
  const { bank, axes, depth, dimensions } = spec;
  const scheme = factorBank(bank);
  const recipeOf = (isInverse: boolean, { guardBits, coeffFrac }: Precision): Recipe => {
    const ideal = transformOf(scheme, spec, isInverse);
    const fixed = (steps: readonly Step[]): FixedStep[] =>
      steps.map((step) => fixStep(step, coeffFrac));
    return {
      ...ideal,
      axes: isInverse ? axes.toReversed() : axes,
      steps: fixed(ideal.steps),
      scales: fixed(ideal.scales),
      guardBits,
    };
  };
  const forward = (precision: Precision): ReturnType<typeof forwardLevels> =>
    forwardLevels(recipeOf(false, precision), boundOf(rangeOf(spec.sample)), depth);
  const inverse = (precision: Precision, band: Bound): ReturnType<typeof inverseLevels> =>
    inverseLevels(
      recipeOf(true, precision),
      times(depth, () => times(2 ** dimensions, () => band)),
    );

  const fixed = fixWavelet(spec, {
    bands: (precision) => finalBands(forward(precision).bands),
    inverseError: (precision) => inverse(precision, { low: 0, high: 0, error: 0 }).samples.error,
    misfits: (precision, isInverse) =>
      finalBands(
        misfitsOf(
          responsesOf(transformOf(scheme, spec, isInverse)),
          responsesOf(recipeOf(isInverse, precision)),
          depth,
        ),
      ),
    leastMisfit: misfitOf(bank, scheme) * dimensions * depth,
  });
  const { levels } = spec.isInverse
    ? inverse(fixed.precision, boundOf(rangeOf(fixed.band), fixed.band.fraction))
    : forward(fixed.precision);
  requireWordsFit(
    hull(
      levels.flatMap(({ passes }) =>
        passes.flatMap(({ steps }) => steps.map(({ words }) => words)),
      ),
    ),
  );
  return { ...fixed, levels };
}
