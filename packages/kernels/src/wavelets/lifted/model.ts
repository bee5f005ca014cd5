import { at } from '@tapwright/core';
import type { Beat, Size } from '@tapwright/core';
import { runFromZeros } from '../../lifting/run.js';
import { leastDelay } from '../../lifting/steps.js';
import type { FixedStep } from '../../lifting/steps.js';
import { analysisModel, frameModel, synthesisModel } from '../models.js';
import type { LiftedWavelet } from './plan.js';
import { transformFrame } from './transform.js';
import type { ColumnRounding } from './transform.js';

/** Allows for the pipelines of a core, whose last results may wait for further input. */
const UNFINISHED_MARGIN = 16;

function stepsOf({ levels }: LiftedWavelet): readonly FixedStep[] {
  return at(at(levels, 0).passes, 0).steps;
}

/** Beyond this many words before it, no word can change a result. */
function reachOf(plan: LiftedWavelet, { width }: Size): number {
  const perLevel = stepsOf(plan).reduce(
    (all, { taps }) => all + 2 * Math.max(...taps.map(({ delay }) => Math.abs(delay)), 0.5),
    0,
  );
  const lines = perLevel * (2 ** plan.depth - 1);
  return plan.dimensions === 1 ? lines : (lines + 1) * width;
}

/** The outputs of a core that lifts, in the kernel's order. */
export function liftingModel(
  plan: LiftedWavelet,
  input: readonly Beat[],
  rounding: ColumnRounding = 'step',
): Beat[] {
  const steps = stepsOf(plan);
  if (plan.size) {
    return frameModel(plan, input, {
      transform: (words, size) => transformFrame(plan, words, size, rounding),
      // The results of a shorter frame, as far as its end cannot reach.
      begun(words, size) {
        const shorter =
          plan.dimensions === 1
            ? { ...size, width: words.length }
            : { ...size, height: Math.floor(words.length / size.width) };
        const length = shorter.width * shorter.height;
        const count = length - reachOf(plan, size) - UNFINISHED_MARGIN;
        return count > 0
          ? transformFrame(plan, words.slice(0, length), shorter, rounding).slice(0, count)
          : [];
      },
    });
  }
  if (plan.isInverse) {
    const delay = leastDelay(steps, 2);
    return synthesisModel(plan, input, (pairs) => runFromZeros(steps, pairs, delay).slice(delay));
  }
  return analysisModel(plan, input, (pairs) => runFromZeros(steps, pairs, 0));
}
