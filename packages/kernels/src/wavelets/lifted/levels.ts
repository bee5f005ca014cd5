import { at, hull } from '@tapwright/core';
import type { Range } from '@tapwright/core';
import { boundsAfter, errorOfStep, weighted, widest, wordsOf } from '../../lifting/bounds.js';
import type { Bound } from '../../lifting/bounds.js';
import { matrixOf, SILENCE } from '../../lifting/forms.js';
import type { Filter } from '../../lifting/forms.js';
import { withRanges } from '../../lifting/plan.js';
import type { RangedStep } from '../../lifting/plan.js';
import { splitStep } from '../../lifting/steps.js';
import type { FixedStep, Step } from '../../lifting/steps.js';
import { tapSumsOf } from '../responses.js';
import type { Responses } from '../responses.js';
import type { Axis } from '../specify.js';

/** A step of a pass. `range` holds its target. */
export interface PassStep extends RangedStep {
  readonly sourceRange: Range;
  /** Holds every word of the line after it. */
  readonly words: Range;
}

/** One level of a transform in fixed point. */
export interface Level {
  /** In the order in which they run. */
  readonly passes: readonly { readonly axis: Axis; readonly steps: readonly PassStep[] }[];
  /** For each band: after the passes, or in an inverse before them. */
  readonly scales: readonly RangedStep[];
  /** The words of its samples, which are the low band of the level before. */
  readonly samples: Range;
}

/** One level as steps with real coefficients. */
export interface Transform extends Pick<Responses, 'isInverse' | 'dimensions' | 'borders'> {
  readonly steps: readonly Step[];
  /** One for each band. */
  readonly scales: readonly Step[];
}

export function responsesOf({
  steps,
  scales,
  isInverse,
  dimensions,
  borders,
}: Transform): Responses {
  const matrix = matrixOf(steps, 2);
  const spread = (band: number, parity: number): Filter => {
    const byDelay =
      (isInverse ? at(matrix, parity).get(band) : at(matrix, band).get(parity)) ?? SILENCE;
    return new Map(
      [...byDelay].map(([delay, weight]) => [parity + (isInverse ? 2 : -2) * delay, weight]),
    );
  };
  const filters = [0, 1].map((band) => new Map([...spread(band, 0), ...spread(band, 1)]));
  return {
    isInverse,
    dimensions,
    borders,
    filters,
    scales: scales.map(({ taps }) => at(taps, 0).coefficient),
  };
}

/** The steps of every level. */
export interface Recipe extends Transform {
  readonly axes: readonly Axis[];
  readonly steps: readonly FixedStep[];
  readonly scales: readonly FixedStep[];
  readonly guardBits: number;
}

const MOST_CHEAP_FRACTION = 2;

/**
 * Down the columns, a line buffer holds sums that still lack a tap. Those must be rounded tap by tap,
 * unless the coefficients are so short that a bit or two more keep the sum exact.
 */
export function keepsSumExact({ fraction }: FixedStep): boolean {
  return fraction <= MOST_CHEAP_FRACTION;
}

function runPass(
  { steps, guardBits }: Recipe,
  axis: Axis,
  bands: readonly Bound[],
): { steps: PassStep[]; bands: Bound[] } {
  const distance = axis === 'x' ? 1 : 2;
  const lines = [...bands.keys()].filter((band) => (band & distance) === 0);
  // The bounds allow for the finer rounding, so that they hold for every architecture.
  const parts = steps.map((step) =>
    splitStep(step, axis === 'y' && !keepsSumExact(step) ? 'tap' : 'step'),
  );
  const runs = lines.map((low) =>
    boundsAfter(parts.flat(), [at(bands, low), at(bands, low + distance)], guardBits),
  );
  const after = parts.map((_, index) => {
    const last = parts.slice(0, index + 1).flat().length - 1;
    return [0, 1].map((channel) => widest(runs.map((run) => at(at(run, last), channel))));
  });
  return {
    steps: withRanges(steps, after, guardBits).map((step, index) => ({
      ...step,
      sourceRange: wordsOf(at(at(after, index), step.source), guardBits),
      words: hull(at(after, index).map((bound) => wordsOf(bound, guardBits))),
    })),
    bands: bands.map((_, band) =>
      at(at(at(runs, lines.indexOf(band & ~distance)), -1), Number((band & distance) > 0)),
    ),
  };
}

function runScales(
  { scales, guardBits }: Recipe,
  bands: readonly Bound[],
): { scales: RangedStep[]; bands: Bound[] } {
  const scaled = bands.map((bound, band) => {
    const step = at(scales, band);
    const { low, high, error } = weighted(bound, [at(step.taps, 0).coefficient]);
    return { low, high, error: error + errorOfStep(step, guardBits) };
  });
  return {
    scales: scales.map((step, band) => ({ ...step, range: wordsOf(at(scaled, band), guardBits) })),
    bands: scaled,
  };
}

function runPasses(
  recipe: Recipe,
  start: readonly Bound[],
): Pick<Level, 'passes'> & { bands: readonly Bound[] } {
  let bands = start;
  const passes = recipe.axes.map((axis) => {
    const pass = runPass(recipe, axis, bands);
    bands = pass.bands;
    return { axis, steps: pass.steps };
  });
  return { passes, bands };
}

/** Each low band is bounded through the whole filter that makes it, which is far less than level by level. */
export function forwardLevels(
  recipe: Recipe,
  samples: Bound,
  count: number,
): { levels: Level[]; bands: Bound[][] } {
  const gains = [[1, 0], ...tapSumsOf(responsesOf(recipe), count).map((bands) => at(bands, 0))];
  const ownErrors: number[] = [];
  let low = samples;
  const results = gains.slice(1).map((gain, index) => {
    const run = (input: Bound): Pick<Level, 'passes' | 'scales'> & { bands: Bound[] } => {
      const { passes, bands } = runPasses(
        recipe,
        recipe.scales.map(() => input),
      );
      return { passes, ...runScales(recipe, bands) };
    };
    const { passes, scales, bands } = run(low);
    const level = { passes, scales, samples: wordsOf(low, recipe.guardBits) };
    const inherited = weighted(low, at(gains, 1)).error;
    ownErrors.push(Math.max(0, at(bands, 0).error - inherited));
    const error = ownErrors.reduce(
      (all, own, from) => all + weighted({ ...samples, error: own }, at(gains, index - from)).error,
      0,
    );
    low = { ...weighted(samples, gain), error };
    return {
      level: {
        ...level,
        scales: scales.with(0, { ...at(scales, 0), range: wordsOf(low, recipe.guardBits) }),
      },
      bands: bands.with(0, low),
    };
  });
  return { levels: results.map(({ level }) => level), bands: results.map(({ bands }) => bands) };
}

/** `bands` has the bounds of each level's bands, the finest first. Only the last level's low band is read. */
export function inverseLevels(
  recipe: Recipe,
  bands: readonly (readonly Bound[])[],
): { levels: Level[]; samples: Bound } {
  let low = at(at(bands, -1), 0);
  const levels = bands.toReversed().map((own) => {
    const scaled = runScales(recipe, own.with(0, low));
    const { passes, bands: phases } = runPasses(recipe, scaled.bands);
    low = widest(phases);
    return { passes, scales: scaled.scales, samples: wordsOf(low, recipe.guardBits) };
  });
  return { levels: levels.reverse(), samples: low };
}
