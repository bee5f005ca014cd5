import { at, chunks, hull, InputError, plural, rangeOf, sumOf, times } from '@tapwright/core';
import type { Request } from '@tapwright/core';
import { TREE_WORDS } from '@tapwright/kernels/dtcwt';
import type { DualTreeLevel, DualTreePlan } from '@tapwright/kernels/dtcwt';
import type { FrameOptions } from '../options.js';
import type { FilterStage } from '../stages/stage.js';
import type { Pass } from './pass.js';
import { stepsInRow } from './scan.js';
import type { Course } from './scan.js';

/** A level, with the hardware that it gets. */
export interface PacedLevel extends DualTreeLevel {
  readonly course: Course;
  /** The outermost axis first. */
  readonly passes: readonly Pass[];
}

/** `wanted` is the period to aim for. The passes along inner axes get as few copies of the stage as allow it. */
function paced(
  plan: DualTreePlan,
  above: number,
  stage: FilterStage,
  wanted: number,
  isShared: boolean,
): PacedLevel {
  const { axes, isInverse, isReal, precision } = plan;
  const level = at(plan.levels, above);
  const { network, span, extents } = level;
  const cells = extents.map((extent) => extent.cells);
  const steps = network.inputs;
  let period = !isInverse && axes === 1 && plan.levels.length === 1 ? 2 : 1;

  const passes = level.ranges.map((ranges, axis): Pass => {
    const takesSamples = !isInverse && above === 0 && axis === 0;
    const filtering = {
      network,
      ranges,
      isInverse,
      fraction: precision.coeffFrac,
      operands: takesSamples ? rangeOf(plan.sample) : hull(ranges.slice(0, steps)),
      shift: takesSamples ? precision.guardBits : 0,
    };
    const channels =
      isReal && axis > 0
        ? TREE_WORDS.flat()
        : times(network.outputs.length ** axis, (channel) => channel);
    // Along the innermost axis a block is whole only after several steps.
    const periodFor = (turns: number): number =>
      Math.ceil((turns * stage.clocks(filtering)) / (axis > 0 && axis === axes - 1 ? steps : 1));
    // The real transform keeps its trees apart, so that each copy needs only the filters of one.
    let turns = isShared ? Math.min(channels.length, isReal ? 2 : Infinity) : 1;
    while (turns > 1 && periodFor(turns) > wanted) turns /= 2;
    period = Math.max(period, periodFor(turns));
    return {
      filtering,
      span,
      distance: stepsInRow({ cells: cells.slice(axis), span, steps }),
      blocks: at(cells, axis) + span - 1,
      copies: chunks(channels, turns),
    };
  });
  return { ...level, passes, course: { cells, span, steps, side: isInverse ? 2 : steps, period } };
}

/** For each sample, far from the borders. The levels of a forward image take turns, row by row, and all others overlap. */
function clocksPerSample({ axes, isInverse }: DualTreePlan, levels: readonly PacedLevel[]): number {
  const loads = levels.map(
    ({ course }, above) => (course.period * course.steps ** (axes - 1)) / 2 ** ((above + 1) * axes),
  );
  return Math.ceil(axes > 1 && !isInverse ? sumOf(loads) : Math.max(...loads));
}

/** The least hardware that keeps to the clocks that the user can spare, or else that is as fast as the stage gets. */
export function paceLevels(
  request: Request<unknown, FrameOptions>,
  plan: DualTreePlan,
  stage: FilterStage,
): { levels: PacedLevel[]; rate: number } {
  const { share = true } = request.options;
  const deeper = times(plan.levels.length - 1, (above) =>
    paced(plan, above + 1, stage, Infinity, share),
  );
  const choices = [[paced(plan, 0, stage, Infinity, share), ...deeper]];
  for (let wanted = at(at(choices, 0), 0).course.period - 1; wanted >= 1; wanted--)
    choices.push([paced(plan, 0, stage, wanted, share), ...deeper]);
  // An inverse image has a beat of bands for every three samples, or for two at one level.
  const rateOf = (levels: readonly PacedLevel[]): number =>
    clocksPerSample(plan, levels) *
    (plan.isInverse && plan.axes > 1 ? Math.min(3, 1 + levels.length) : 1);
  const fastest = Math.min(...choices.map(rateOf));
  const spared = request.clocksPerSample ?? fastest;
  const levels = choices.find((each) => rateOf(each) <= spared);
  if (levels) return { levels, rate: rateOf(levels) };
  throw InputError.referral(
    `--clocks-per-sample is ${spared}, but this stage needs ${plural(fastest, 'clock')} for each input. Raise it, or leave out --arch.`,
    'clocksPerSample',
  );
}
