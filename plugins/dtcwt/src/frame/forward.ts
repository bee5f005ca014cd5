import {
  delayChain,
  frameInput,
  isSlot,
  merge,
  MERGE_CLOCKS,
  PASSAGE_CLOCKS,
  wordsHeld,
} from '@tapwright/blocks';
import type { Datapath, Stage } from '@tapwright/blocks';
import {
  and,
  at,
  bandTag,
  bits,
  concat,
  constant,
  formatOf,
  hull,
  less,
  mux,
  narrow,
  not,
  or,
  rangeOf,
  select,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';
import { detailLanes, frameBeats, lowWords, samplePlace } from '@tapwright/kernels';
import type { DualTreePlan, Extent } from '@tapwright/kernels';
import type { FilterStage } from '../stages/stage.js';
import { filterLevel, rowClocks, rowsInFlight } from './level.js';
import type { Cells } from './level.js';
import { dropBits, mixWords } from './mixing.js';
import { bandOrder } from './order.js';
import type { BandOrder } from './order.js';
import type { PacedLevel } from './pace.js';
import type { Supply } from './ring.js';
import { scanRings } from './scan.js';

/** What both directions are built from. */
export interface Frame {
  readonly plan: DualTreePlan;
  readonly levels: readonly PacedLevel[];
  /** Clocks for each input, far from the borders. */
  readonly rate: number;
  readonly stage: FilterStage;
}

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
  const details = times(4 ** plan.axes, (word) => word).filter((word) => !lows.includes(word));
  const format = formatOf(hull(cells.flatMap(({ words }) => words.map(({ range }) => range))));
  const packed = ({ words }: Cells, indices: readonly number[]): Signal =>
    concat(indices.map((index) => bits(at(words, index), 0, format.width)));
  const depths = cells.map((_, above) => {
    const { period, steps } = at(levels, above).course;
    // A signal's levels overlap, so its details wait for all the deeper ones.
    const wait = cells
      .slice(above, plan.axes > 1 ? above + 1 : undefined)
      .reduce((all, { latency }) => all + latency + PASSAGE_CLOCKS + 2, 2 * levels.length);
    const spacing = plan.axes > 1 ? period * steps : Math.max(period, 2 << above);
    return 2 ** Math.ceil(Math.log2(wait / spacing + 3)) - 1;
  });
  const tributaries = [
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
  const { turn, isLast, moves, value } = merge(scope, tributaries, (moving) =>
    bandOrder(moving, plan),
  );
  const rooms = cells.map(({ scan }, above) => {
    const leaves = and(moves, isSlot(turn, above === cells.length - 1 ? above + 1 : above));
    return less(
      wordsHeld(scope, `level${above + 1}_booked`, at(depths, above), scan.yields, leaves),
      constant(at(depths, above)),
    );
  });
  const wordAt = (place: number): Signal =>
    wrap(bits(value, place * format.width, format.width), format);
  return {
    valid: delayChain(scope, 'moves', moves, { reset: 0n })(MERGE_CLOCKS),
    turn: delayChain(scope, 'turn', turn)(MERGE_CLOCKS),
    isLast: delayChain(scope, 'is_last', isLast)(MERGE_CLOCKS),
    words: times(4 ** plan.axes, (word) =>
      wordAt(Math.max(lows.indexOf(word), details.indexOf(word))),
    ),
    latency: PASSAGE_CLOCKS,
    rooms,
  };
}

function outputBeats(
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
  const turnNow = delayChain(scope, 'turn', turn)(latency);
  const isLow = scope.wire('is_low', isSlot(turnNow, levels.length));
  const lows = lowWords(axes, isReal).map((word, lane) =>
    scope.named(
      `low${lane}`,
      dropBits(delayChain(scope, `low${lane}`, at(words, word))(latency), drop),
    ),
  );
  const tags = [...levels.map((_, above) => bandTag(above + 1, 1)), bandTag(levels.length, 0)];
  return {
    output: {
      valid: delayChain(scope, 'valid', valid, { reset: 0n })(latency + 1),
      lanes: mixed.map((detail, lane) =>
        scope.register(
          `lane${lane}`,
          narrow(mux(isLow, lows[lane] ?? constant(0), detail), rangeOf(band)),
        ),
      ),
      user: scope.register('tag', select(turnNow, tags.map(constant))),
      last: delayChain(scope, 'last', isLast)(latency + 1),
    },
    latency: latency + 1,
  };
}

/** Where in its line the extended input of a level starts. */
function firstPosition({ network, span }: PacedLevel): number {
  return network.lead - network.inputs * (span - 1);
}

/** The clock of the first step that yields a result, if a sample comes on every clock. */
function firstYield(level: PacedLevel): number {
  const { bank, extents, span, course } = level;
  const { side, steps, period, cells } = course;
  const [outermost, ...inner] = extents;
  const { length } = outermost as Extent;
  const lineSamples = inner.reduce((all, each) => all * each.length, 1);
  let start = -Infinity;
  for (let block = 0; block < span; block++) {
    const lines = times(side, (word) =>
      samplePlace(bank, outermost as Extent, firstPosition(level) + side * block + word),
    );
    const isFinal = block === at(cells, 0) + span - 2;
    const needed = isFinal
      ? length
      : Math.min(length, side * (Math.floor(Math.max(...lines) / side) + 1));
    start = Math.max(start + rowClocks(level), needed * lineSamples + 1);
  }
  return (
    start +
    period *
      cells.slice(1).reduce((all, each) => all * (each + span - 1) * steps + span * steps - 1, 0)
  );
}

/** Each level reads its own ring, which the level before fills with its low band. */
export function forwardFrame(outer: Scope, input: Stage, frame: Frame, size: Size): Datapath {
  const { plan, levels, stage, rate } = frame;
  const front = outer.section('Room for samples', { role: 'control' });
  const hasRoom = front.declareWire('has_room', unsigned(1));
  const samples = frameInput(outer, input, size, { blocked: not(hasRoom) });
  const rooms = levels.map((): Signal[] => []);
  let supply: Supply = {
    side: 1,
    cells: at(levels, 0).extents.map(({ length }) => length),
    range: rangeOf(plan.sample),
    claims: samples.moves,
    hasRoom: (room) => hasRoom.drive(room),
    valid: samples.valid,
    words: [samples.value],
    rowsAhead: plan.axes > 1 ? 2 : 8,
  };
  const cells = levels.map((level, above) => {
    const scope = levels.length > 1 ? outer.within(`level${above + 1}`) : outer;
    const placeOf = (axis: number, index: number): number =>
      samplePlace(level.bank, at(level.extents, axis), firstPosition(level) + index);
    const scan = scanRings(scope, level.course, [{ name: 'input', supply, placeOf }]);
    const own = filterLevel(scope, level, scan, at(scan.words, 0), stage);
    supply = {
      side: 2,
      cells: level.course.cells,
      range: level.low,
      claims: scan.yields,
      hasRoom: (room) => at(rooms, above).push(room),
      valid: own.valid,
      words: lowWords(plan.axes, false).map((word) => at(own.words, word)),
      rowsAhead: rowsInFlight(level, own),
    };
    return own;
  });

  const ordering = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
  const ordered =
    levels.length > 1
      ? merged(ordering, frame, cells)
      : { ...detailsThenLow(ordering, plan, at(cells, 0)), rooms: [constant(1)] };
  cells.forEach(({ scan }, above) =>
    scan.hasRoom.drive(and(at(ordered.rooms, above), ...at(rooms, above))),
  );
  const beats = outputBeats(outer, frame, ordered);

  const steady = levels.map((level) => at(level.course.cells, 0) * rowClocks(level));
  const work = plan.axes > 1 ? steady.reduce((all, each) => all + each) : Math.max(...steady);
  // The levels of an image take turns, so their pipelines add to a frame's time too.
  const turning = levels.reduce(
    (all, level, above) =>
      all +
      level.span * rowClocks(level) +
      (plan.axes > 1 ? at(cells, above).latency + PASSAGE_CLOCKS : 0),
    0,
  );
  const { samples: length } = frameBeats(plan);
  const gap = Math.max(0, work - rate * length) + turning;
  return {
    output: beats.output,
    ready: samples.ready,
    events: samples.events,
    latency: firstYield(at(levels, 0)) + at(cells, 0).latency + ordered.latency + beats.latency,
    clocksPerSample: rate,
    isRateUneven: true,
    frameGapClocks: gap,
    busyClocks: gap,
    fillClocks: rate * length + gap,
  };
}
