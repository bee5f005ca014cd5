import { packedWord, packWords } from '@tapwright/blocks/arithmetic';
import { isSlot, wordsHeld } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { merge, MERGE_CLOCKS, PASSAGE_CLOCKS } from '@tapwright/blocks/stream';
import type { Stage } from '@tapwright/blocks/stream';
import {
  and,
  at,
  bandTag,
  constant,
  formatOf,
  hull,
  less,
  mux,
  narrow,
  or,
  rangeOf,
  select,
  sumOf,
  times,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { detailLanes, lowWords } from '@tapwright/kernels/dtcwt';
import type { DualTreePlan } from '@tapwright/kernels/dtcwt';
import type { Cells, Frame } from './level.js';
import { detailWords, dropBits, mixWords } from './mixing.js';
import { bandOrder } from './order.js';
import type { BandOrder } from './order.js';

/** One beat after the other: the words of a cell, of which a low beat has only its own. */
interface Ordered extends BandOrder {
  readonly valid: Signal;
  readonly words: readonly Signal[];
  readonly latency: number;
}

/** One level gives its cells at least two clocks apart, so the low words need only wait for one. */
function detailsThenLow(scope: Scope, plan: DualTreePlan, { valid, words }: Cells): Ordered {
  const moves = scope.wire('moves', or(valid, scope.register('low_is_due', valid, { reset: 0n })));
  const lows = lowWords(plan.axes, plan.isReal);
  return {
    ...bandOrder(scope.when('next_beat', moves), plan),
    valid: moves,
    words: words.map((word, index) =>
      lows.includes(index) ? scope.register(`low${index}`, word) : word,
    ),
    latency: 0,
  };
}

/** A queue for each level. A level stops when its queue could not take what is on its way. */
function merged(
  scope: Scope,
  { plan, levels }: Frame,
  cells: readonly Cells[],
): Ordered & { rooms: Signal[] } {
  const lows = lowWords(plan.axes, false);
  const details = detailWords(plan.axes);
  const format = formatOf(hull(cells.flatMap(({ words }) => words.map(({ range }) => range))));
  const packed = ({ words }: Cells, indices: readonly number[]): Signal =>
    packWords(
      indices.map((index) => at(words, index)),
      format,
    );
  const depths = cells.map((_, above) => {
    const { period, steps } = at(levels, above).course;
    // A signal's levels overlap, so its details wait for all the deeper ones.
    const awaited = cells.slice(above, plan.axes > 1 ? above + 1 : undefined);
    const wait = 2 * levels.length + sumOf(awaited, ({ latency }) => latency + PASSAGE_CLOCKS + 2);
    const spacing = plan.axes > 1 ? period * steps : Math.max(period, 2 << above);
    return 2 ** Math.ceil(Math.log2(wait / spacing + 3)) - 1;
  });
  const inputs = [
    ...cells.map((own, above) => ({
      name: `level${above + 1}`,
      valid: own.valid,
      value: packed(own, details),
      most: at(depths, above),
    })),
    {
      name: 'low',
      valid: at(cells, -1).valid,
      value: packed(at(cells, -1), lows),
      most: at(depths, -1),
    },
  ];
  const { turn, isLast, moves, value } = merge(scope, inputs, (moving) => bandOrder(moving, plan));
  const rooms = cells.map(({ scan }, above) => {
    const leaves = and(moves, isSlot(turn, above === cells.length - 1 ? above + 1 : above));
    return less(
      wordsHeld(scope, `level${above + 1}_booked`, at(depths, above), scan.yields, leaves),
      constant(at(depths, above)),
    );
  });
  const merging = new PipelineStage(scope);
  return {
    valid: merging.flag('moves', moves)(MERGE_CLOCKS),
    ...merging.bundle({ turn, isLast })(MERGE_CLOCKS),
    words: times(4 ** plan.axes, (word) =>
      packedWord(value, Math.max(lows.indexOf(word), details.indexOf(word)), format),
    ),
    latency: PASSAGE_CLOCKS,
    rooms,
  };
}

function mixedBeats(
  outer: Scope,
  { plan, stage }: Frame,
  { valid, turn, isLast, words }: Ordered,
): { output: Stage; latency: number } {
  const { axes, isReal, band, precision, levels } = plan;
  const drop = precision.guardBits - band.fraction;
  const { mixed, latency } = mixWords(outer, plan, words, detailLanes(axes, isReal), {
    drop,
    hasMultipliers: stage.hasMultipliers,
  });
  const scope = outer.section('Beats', { role: 'interface' }).prefixed('beat');
  const ordered = new PipelineStage(scope);
  const choosing = ordered.after(latency);
  const turnNow = ordered.carry('turn', turn)(choosing);
  const isLow = scope.wire('is_low', isSlot(turnNow, levels.length));
  const lows = lowWords(axes, isReal).map((word, lane) =>
    scope.named(
      `low${lane}`,
      dropBits(ordered.carry(`low${lane}`, at(words, word))(choosing), drop),
    ),
  );
  const tags = [...levels.map((_, above) => bandTag(above + 1, 1)), bandTag(levels.length, 0)];
  return {
    output: {
      valid: ordered.flag('valid', valid)(choosing.next),
      lanes: mixed.map((detail, lane) =>
        scope.register(
          `lane${lane}`,
          narrow(mux(isLow, lows[lane] ?? constant(0), detail), rangeOf(band)),
        ),
      ),
      user: scope.register('tag', select(turnNow, tags.map(constant))),
      last: ordered.carry('last', isLast)(choosing.next),
    },
    latency: choosing.next.index,
  };
}

/** The cells of all levels as one stream. `rooms` says for each level whether it may start on another. */
export function outputBeats(
  outer: Scope,
  frame: Frame,
  cells: readonly Cells[],
): { output: Stage; latency: number; rooms: Signal[] } {
  const scope = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
  const ordered =
    cells.length > 1
      ? merged(scope, frame, cells)
      : { ...detailsThenLow(scope, frame.plan, at(cells, 0)), rooms: [constant(1)] };
  const { output, latency } = mixedBeats(outer, frame, ordered);
  return { output, latency: ordered.latency + latency, rooms: ordered.rooms };
}
