import { counter, delayChain, isSlot, roundAndLimit } from '@tapwright/blocks';
import type { Datapath, Stage } from '@tapwright/blocks';
import {
  and,
  at,
  chunks,
  constant,
  hull,
  not,
  or,
  PORTS,
  rangeOf,
  select,
  shiftLeft,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import {
  bandPlace,
  detailLanes,
  frameBeats,
  lowWords,
  orderLead,
  paddingOf,
} from '@tapwright/kernels';
import type { Mixture } from '@tapwright/kernels';
import type { Frame } from './forward.js';
import { filterLevel, rowClocks, rowsInFlight } from './level.js';
import type { Cells } from './level.js';
import { mixWords } from './mixing.js';
import { bandOrder } from './order.js';
import type { PacedLevel } from './pace.js';
import { READ_CLOCKS } from './ring.js';
import type { Supply } from './ring.js';
import { scanRings } from './scan.js';

/** The beats of whole frames, with the words of their cells. */
interface Intake extends Required<Pick<Datapath, 'ready' | 'events'>> {
  /** The part of a supply for the beats of one turn. */
  supplyFor(turn: number): Pick<Supply, 'claims' | 'hasRoom' | 'valid'>;
  readonly words: readonly Signal[];
  readonly latency: number;
  /** Call it when all the rings are built. */
  finish(): void;
}

/** Takes each beat when its rings have room, and fills up a frame that `tlast` cuts short. */
function intake(outer: Scope, input: Stage, { plan, stage }: Frame): Intake {
  const { axes, band, precision, levels } = plan;
  const scope = outer.section('Input frame', {
    role: 'interface',
    note: 'Follows the order of the bands, and fills up a short frame.',
  });
  const hasRoom = scope.declareWire('has_room', unsigned(1));
  const filling = scope.declareRegister('filling', unsigned(1), { reset: 0n });
  const ready = scope.wire('can_take', and(hasRoom, not(filling)));
  const taken = scope.wire('taken', and(input.valid, ready));
  const moves = scope.wire('moves', or(taken, and(filling, hasRoom)));
  const { turn, isLast } = bandOrder(scope.prefixed('order').when('next_beat', moves), plan);
  const last = input.last as Signal;
  const isCutShort = scope.wire('is_cut_short', and(taken, last, not(isLast)));
  filling.drive(or(isCutShort, and(filling, not(and(moves, isLast)))));

  const loading = scope.when('beat_load', taken);
  const lanes = input.lanes.map((lane, index) => loading.register(`lane${index}`, lane));
  const [forward, lows] = [detailLanes(axes, false), lowWords(axes, false)];
  const details = times(4 ** axes, (word) => word).filter((word) => !lows.includes(word));
  const mixtures = details.map((wanted): Mixture =>
    forward.flatMap((mixture, lane) =>
      mixture
        .filter(({ word }) => word === wanted)
        .map(({ isNegated }) => ({ word: lane, isNegated })),
    ),
  );
  const shift = precision.guardBits - band.fraction;
  const { mixed, latency } = mixWords(outer, plan, lanes, mixtures, {
    drop: -shift,
    hasMultipliers: stage.hasMultipliers,
  });
  const words = times(4 ** axes, (word) => {
    const lane = lows.indexOf(word);
    return lane < 0
      ? scope.register(`detail${word}`, at(mixed, details.indexOf(word)))
      : shiftLeft(delayChain(scope, `low${lane}`, at(lanes, lane))(latency + 1), shift);
  });

  const rooms = times(levels.length + 1, (): Signal[] => []);
  return {
    ready,
    events: {
      [PORTS.unexpectedLast]: isCutShort,
      [PORTS.missingLast]: and(taken, isLast, not(last)),
    },
    words,
    latency: latency + 2,
    supplyFor(own) {
      const claims = scope.wire(`turn${own}_moves`, and(moves, isSlot(turn, own)));
      const valid = delayChain(scope, `turn${own}_moves`, claims, { reset: 0n })(latency + 2);
      return { claims, valid, hasRoom: (room) => at(rooms, own).push(room) };
    },
    finish: () =>
      hasRoom.drive(
        select(
          turn,
          rooms.map((own) => and(...own)),
        ),
      ),
  };
}

/** For each level, the rows of details that come before its low band can follow them, and one period of the deepest. */
function detailLags({ levels }: Frame): number[] {
  return levels.reduceRight((deeper: number[], _, above) => {
    const next = levels[above + 1];
    const lag = next ? 2 * (at(deeper, 0) + next.network.lead / 2) + orderLead(next.bank) + 1 : 0;
    return [lag, ...deeper];
  }, []);
}

function supplyOf(level: PacedLevel, cells: Cells): Supply {
  return {
    side: level.network.outputs.length,
    cells: level.course.cells,
    range: level.low,
    claims: cells.scan.yields,
    hasRoom: (room) => cells.scan.hasRoom.drive(room),
    valid: cells.valid,
    words: cells.words,
    rowsAhead: rowsInFlight(level, cells),
  };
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
  const supply = {
    ...supplyOf(finest, cells),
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
      supply: { ...supply, rowsAhead: supply.rowsAhead + 1 },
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
    const details = beats.supplyFor(above);
    const readings = times(2 ** axes, (band) => {
      const bandAlong = (axis: number): number => (band >> (axes - 1 - axis)) & 1;
      const corners = lowWords(axes, false).map(
        (word) => word + times(axes, bandAlong).reduce((all, each) => 4 * all + 2 * each, 0),
      );
      const words = corners.map((word) => at(beats.words, word));
      const source = band === 0 ? deeper : undefined;
      const supply = source
        ? supplyOf(source.level, source.cells)
        : {
            ...(band === 0 ? beats.supplyFor(levels.length) : details),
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
        supply,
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
  const work = Math.max(
    samples,
    ...levels.map((level) => at(level.course.cells, 0) * rowClocks(level)),
  );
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
