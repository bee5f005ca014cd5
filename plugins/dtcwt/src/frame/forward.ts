import { frameInput, PASSAGE_CLOCKS } from '@tapwright/blocks/stream';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import { and, at, not, rangeOf, sumOf, times, unsigned } from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';
import { frameBeats, lowWords, samplePlace } from '@tapwright/kernels/dtcwt';
import type { Extent } from '@tapwright/kernels/dtcwt';
import { outputBeats } from './beats.js';
import { filterLevel, levelClocks, producerOf, rowClocks } from './level.js';
import type { Frame } from './level.js';
import type { PacedLevel } from './pace.js';
import type { Producer } from './ring.js';
import { scanRings } from './scan.js';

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
  let producer: Producer = {
    side: 1,
    cells: at(levels, 0).extents.map(({ length }) => length),
    range: rangeOf(plan.sample),
    reserves: samples.moves,
    hasRoom: (room) => hasRoom.drive(room),
    valid: samples.valid,
    words: [samples.value],
    rowsAhead: plan.axes > 1 ? 2 : 8,
  };
  const cells = levels.map((level, above) => {
    const scope = levels.length > 1 ? outer.within(`level${above + 1}`) : outer;
    const placeOf = (axis: number, index: number): number =>
      samplePlace(level.bank, at(level.extents, axis), firstPosition(level) + index);
    const scan = scanRings(scope, level.course, [{ name: 'input', producer, placeOf }]);
    const own = filterLevel(scope, level, scan, at(scan.words, 0), stage);
    producer = {
      ...producerOf(level, own),
      side: 2,
      words: lowWords(plan.axes, false).map((word) => at(own.words, word)),
      hasRoom: (room) => at(rooms, above).push(room),
    };
    return own;
  });

  const beats = outputBeats(outer, frame, cells);
  cells.forEach(({ scan }, above) =>
    scan.hasRoom.drive(and(at(beats.rooms, above), ...at(rooms, above))),
  );

  const steady = levels.map(levelClocks);
  const work = plan.axes > 1 ? sumOf(steady) : Math.max(...steady);
  // The levels of an image take turns, so their pipelines add to a frame's time too.
  const turning = sumOf(
    levels,
    (level, above) =>
      level.span * rowClocks(level) +
      (plan.axes > 1 ? at(cells, above).latency + PASSAGE_CLOCKS : 0),
  );
  const { samples: length } = frameBeats(plan);
  const gap = Math.max(0, work - rate * length) + turning;
  return {
    output: beats.output,
    ready: samples.ready,
    events: samples.events,
    latency: firstYield(at(levels, 0)) + at(cells, 0).latency + beats.latency,
    clocksPerSample: rate,
    isRateUneven: true,
    frameGapClocks: gap,
    busyClocks: gap,
    fillClocks: rate * length + gap,
  };
}
