import { PipelineStage } from '@tapwright/blocks/pipeline';
import { and, at, constant, equal, or } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Style } from '../arithmetic.js';
import { columnProcessors } from './columns.js';
import type { StripPlan } from './plan.js';
import { rowProcessors } from './rows.js';
import { readsOf, registeredAccess, scanner, writesOf } from './scan.js';
import type { Access } from './scan.js';

/** From the last results of a level to `levelDone`. By then they have left the core's output registers too. */
const SETTLING_BEATS = 3;

/** The processors and their scan. All of it moves by a beat on each enabled clock. */
interface Engine {
  /** The pixels that the next beat will take. */
  readonly reads: Access;
  /** High if this beat takes pixels, and is no bubble. */
  readonly takesPixels: Signal;
  readonly isFirstLevel: Signal;
  readonly writes: Access;
  readonly results: readonly Signal[];
  /** High for a beat once a level is written, and with it for the last level. */
  readonly levelDone: Signal;
  readonly imageDone: Signal;
  /** The beats from a scan's position to its results, and from the last beat of a level to `levelDone`. */
  readonly depth: number;
  readonly drainBeats: number;
}

/** Each `start` transforms one level. */
export function buildEngine(
  scope: Scope,
  plan: StripPlan,
  start: Signal,
  pixels: readonly Signal[],
  style: Style,
): Engine {
  const reading = scope.section('Scan of the pixels', { role: 'control' }).prefixed('scan');
  const scan = scanner(reading, plan, start);
  const reads = readsOf(reading, plan, scan);
  const results = columnProcessors(
    scope,
    plan,
    scan,
    rowProcessors(scope, plan, scan, reads, pixels, style),
    style,
  );

  const depth = at(results, 0).stage;
  const writing = scope.section('Scan of the results', {
    role: 'control',
    note: 'It follows that of the pixels, as far behind as the pipeline is deep.',
  });
  const counting = writing.prefixed('trail');
  // A register lies between this scan and the addresses of the results.
  const trailStarts = new PipelineStage(counting).flag('start', start)(depth - 1);
  const trail = scanner(counting, plan, trailStarts);
  const trailing = new PipelineStage(writing, depth - 1);
  const settled = trailing.next.after(SETTLING_BEATS);
  return {
    reads,
    takesPixels: reading.register('takes_pixels', or(...reads.keep), { reset: 0n }),
    isFirstLevel: reading.register('first_level', equal(scan.level, constant(0))),
    writes: registeredAccess(writing.prefixed('result'), writesOf(counting, plan, trail)),
    results: results.map(({ signal }) => signal),
    levelDone: trailing.flag('level_done', trail.ends)(settled),
    imageDone: trailing.flag('image_done', and(trail.ends, trail.isLastLevel))(settled),
    depth,
    drainBeats: settled.index,
  };
}
