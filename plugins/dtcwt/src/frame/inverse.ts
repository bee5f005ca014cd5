import { roundAndLimit } from '@tapwright/blocks/arithmetic';
import { counter } from '@tapwright/blocks/control';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import { at, chunks, constant, hull, rangeOf, select, times } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import { bandPlace, frameBeats, lowWords, orderLead, paddingOf } from '@tapwright/kernels/dtcwt';
import { intake } from './intake.js';
import { filterLevel, levelClocks, producerOf, rowClocks } from './level.js';
import type { Cells, Frame } from './level.js';
import type { PacedLevel } from './pace.js';
import { READ_CLOCKS } from './ring.js';
import { scanRings } from './scan.js';

/** For each level, the rows of details that come before its low band can follow them. */
function detailLags({ levels }: Frame): number[] {
  return levels.reduceRight((deeper: number[], _, above) => {
    const next = levels[above + 1];
    const lag = next ? 2 * (at(deeper, 0) + next.network.lead / 2) + orderLead(next.bank) + 1 : 0;
    return [lag, ...deeper];
  }, []);
}

/** The finest level's cells in raster order, as samples. */
function rasterOutput(outer: Scope, { plan, levels }: Frame, cells: Cells): Stage {
  const finest = at(levels, 0);
  const scope = outer.within('output');
  const rounding = scope.section('Rounding and overflow', { role: 'interface' });
  const rule = {
    drop: plan.precision.guardBits,
    round: 'half-up',
    overflow: 'saturate',
    limit: plan.sample,
  } as const;
  const producer = {
    ...producerOf(finest, cells),
    range: rangeOf(plan.sample),
    valid: rounding.register('samples_valid', cells.valid, { reset: 0n }),
    words: cells.words.map((word, index) =>
      rounding.register(
        `sample${index}`,
        roundAndLimit(rounding.prefixed(`sample${index}`), word, rule),
      ),
    ),
  };
  const course = {
    cells: finest.extents.map(({ length }) => length),
    span: 1,
    side: 1,
    steps: 1,
    period: 1,
  };
  const scan = scanRings(scope, course, [
    {
      name: 'samples',
      producer: { ...producer, rowsAhead: producer.rowsAhead + 1 },
      placeOf: (_, index) => index,
    },
  ]);
  scan.hasRoom.drive(constant(1));
  const { isLast } = counter(
    scope.section('End of the frame', { role: 'control' }).when('moves', scan.valid),
    'sample',
    frameBeats(plan).samples,
  );
  return { valid: scan.valid, lanes: at(scan.words, 0), last: isLast };
}

/** Each level has a ring for each band. The details wait in theirs until the deeper levels have made their low band. */
export function inverseFrame(outer: Scope, input: Stage, frame: Frame): Datapath {
  const { plan, levels, stage, rate } = frame;
  const { axes } = plan;
  const beats = intake(outer, input, frame);
  const lags = detailLags(frame);
  let deeper: { level: PacedLevel; cells: Cells } | undefined;
  let [pipelines, turning] = [beats.latency, 0];

  for (const [above, level] of [...levels.entries()].reverse()) {
    const scope = levels.length > 1 ? outer.within(`level${above + 1}`) : outer;
    const { bank, extents, network, span, course } = level;
    const waiting =
      at(lags, above) +
      2 ** (levels.length - 1 - above) +
      Math.floor((pipelines + READ_CLOCKS) / Math.max(rowClocks(level), 2 << above));
    const details = beats.producerFor(above);
    const readings = times(2 ** axes, (band) => {
      const bandAlong = (axis: number): number => (band >> (axes - 1 - axis)) & 1;
      const corners = lowWords(axes, false).map(
        (word) => word + times(axes, bandAlong).reduce((all, each) => 4 * all + 2 * each, 0),
      );
      const words = corners.map((word) => at(beats.words, word));
      const source = band === 0 ? deeper : undefined;
      const producer = source
        ? producerOf(source.level, source.cells)
        : {
            ...(band === 0 ? beats.producerFor(levels.length) : details),
            side: 2,
            cells: course.cells,
            range: hull(words.map(({ range }) => range)),
            words,
            rowsAhead: Math.min(waiting, at(course.cells, 0) + pipelines),
          };
      const placeOf = (axis: number, index: number): number =>
        bandPlace(bank, at(extents, axis), bandAlong(axis), network.lead - 2 * (span - 1) + index) +
        (source ? paddingOf(source.level.bank, at(source.level.extents, axis)) : 0);
      return {
        name: times(axes, (axis) => (bandAlong(axis) ? 'high' : 'low')).join('_'),
        producer,
        placeOf,
      };
    });
    const scan = scanRings(scope, course, readings);
    // In an image, the two bands along the rows take turns.
    const block = chunks(scan.words, 2 ** (axes - 1)).flatMap((rings) =>
      times(2, (word) =>
        select(
          scan.band,
          rings.map((words) => at(words, word)),
        ),
      ),
    );
    deeper = { level, cells: filterLevel(scope, level, scan, block, stage) };
    pipelines += deeper.cells.latency + 2;
    turning += (span + 2) * rowClocks(level);
  }
  const output = rasterOutput(outer, frame, (deeper as NonNullable<typeof deeper>).cells);
  beats.finish();

  const { bands, samples } = frameBeats(plan);
  const finest = at(levels, 0);
  const leadingRows = at(lags, 0) + finest.span + 1;
  const latency =
    Math.min(bands, Math.ceil((leadingRows * bands) / at(finest.course.cells, 0))) +
    turning +
    pipelines +
    READ_CLOCKS +
    2;
  const work = Math.max(samples, ...levels.map(levelClocks));
  const gap = Math.max(0, work - rate * bands) + latency;
  return {
    output,
    ready: beats.ready,
    events: beats.events,
    latency,
    isLatencyBound: true,
    clocksPerSample: rate,
    isRateUneven: true,
    frameGapClocks: gap,
    busyClocks: gap,
    fillClocks: rate * bands + gap,
  };
}
