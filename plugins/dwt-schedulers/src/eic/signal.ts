import { isSlot, wordsHeld } from '@tapwright/blocks/control';
import {
  frameInput,
  outputStage,
  PASSAGE_CLOCKS,
  QUEUE_CLOCKS,
  streamCore,
} from '@tapwright/blocks/stream';
import type { Stage } from '@tapwright/blocks/stream';
import {
  and,
  at,
  CircuitError,
  constant,
  less,
  mux,
  narrow,
  subtract,
  sumOf,
  unsigned,
} from '@tapwright/core';
import type { Design, Range, Request, Scope, Signal, Size } from '@tapwright/core';
import { levelSizes, waveletStreams } from '@tapwright/kernels/wavelets';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';
import type { EicOptions } from '../options.js';
import { requireKind, requireRate } from '../requests.js';
import { interleavedSchedule } from '../schedules/microcode.js';
import type { InterleavedFrame } from '../schedules/microcode.js';
import { CHART_CLOCKS, chartOf } from '../schedules/operation.js';
import type { Operation } from '../schedules/operation.js';
import { bandsOf, fromQueues, inPlace, inTurn } from './band-queues.js';
import { countsOf, microcodedDatapath, RESULT_CLOCKS } from './datapath.js';
import {
  clocksOfLine,
  describeMachine,
  listMicrocode,
  machineFor,
  READ_BEFORE_END,
} from './machine.js';
import type { Machine } from './machine.js';
import { mirroredModel } from './model.js';
import { planMirrored } from './plan.js';

/** More than the words between the input and the output that are in no queue. */
const WORDS_IN_PIPELINE = 16;

/** On average. Every level has half the inputs of the one before. */
function clocksPerSample({ clocks }: Machine, levels: number): number {
  return (clocks[0] + clocks[1]) * (1 - 2 ** -levels);
}

/** The clock of the first result that leaves, if the words of a frame come one on each clock. */
function firstResult(frame: InterleavedFrame): number {
  const { levels, isInverse, reach, clocks, length } = frame;
  const isQueued = isInverse && levels > 1;
  let late = 1;
  for (const { level, index, time } of interleavedSchedule(frame)) {
    const position = index * 2 ** (level - 1);
    if (isQueued && position < length) late = Math.max(late, position + 1 + QUEUE_CLOCKS - time);
    if (level === (isInverse ? 1 : levels) && index > reach)
      return late + time + at(clocks, index % 2) - READ_BEFORE_END + RESULT_CLOCKS;
  }
  throw new CircuitError('The schedule gives no result.');
}

function firstOperations(frame: InterleavedFrame): Operation[] {
  const operations: Operation[] = [];
  for (const operation of interleavedSchedule(frame)) {
    if (operation.time >= CHART_CLOCKS) break;
    operations.push(operation);
  }
  return operations;
}

/** The length that is set, and the same already on the clock that sets it. One beyond the limits counts as the limit. */
function configuredLength(
  scope: Scope,
  config: Stage,
  isEmpty: Signal,
  limits: Range,
): { length: Signal; next: Signal } {
  const given = at(config.lanes, 0);
  const [min, max] = [constant(limits.min), constant(limits.max)];
  const limited = scope.wire(
    'limited',
    narrow(mux(less(given, min), min, mux(less(max, given), max, given)), limits),
  );
  const length = scope.declareRegister('length', limits, { reset: limits.max });
  const next = scope.wire('next_length', mux(and(config.valid, isEmpty), limited, length));
  length.drive(next);
  return { length, next };
}

export function eicSignal(request: Request<WaveletSpec, EicOptions>): Design {
  const { spec, options } = request;
  requireKind(request, 'eic', { mode: 'mirror', hasInverse: true });
  const plan = planMirrored(spec);
  const { depth: levels, isInverse } = plan;
  const size = plan.size as Size;
  const isOneEnough =
    clocksPerSample(machineFor(plan, 1, options.timing), levels) <= (request.clocksPerSample ?? 0);
  const machine = machineFor(plan, options.lanes ?? (isOneEnough ? 1 : 2), options.timing);
  const rate = Math.ceil(clocksPerSample(machine, levels));
  requireRate(request, 'eic', rate);
  const frame = { ...machine, length: size.width, levels, isInverse };
  const frameClocks = sumOf(levelSizes(size, levels), ({ width }) => clocksOfLine(machine, width));
  const bands = bandsOf(plan, machine.reach);
  const streams = waveletStreams(plan);

  const core = streamCore({ ...request, streams }, (scope, input, { config }) => {
    const lengths = scope.section('Length', {
      role: 'control',
      note: 'A new one is taken when no frame is in the core.',
    });
    const isEmpty = lengths.declareWire('is_empty', unsigned(1));
    const set =
      config &&
      streams.config &&
      configuredLength(lengths, config, isEmpty, at(streams.config.lanes, 0).range);
    const length = set?.length ?? constant(size.width);
    const lastIndex = set
      ? lengths.wire('last_index', subtract(length, constant(1)))
      : constant(size.width - 1);

    const blocked = lengths.declareWire('blocked', unsigned(1));
    const words = frameInput(scope, input, size, { blocked, rowLength: set?.next });
    const supply =
      isInverse && levels > 1
        ? fromQueues(scope, plan, bands, words, blocked)
        : inTurn(scope, plan, words, blocked);
    const results = microcodedDatapath(
      scope,
      plan,
      machine,
      { levels, isInverse, lastIndex },
      supply,
    );
    const latency = firstResult(frame);
    const timed = isInverse
      ? outputStage(
          scope,
          {
            output: { valid: results.valid, lanes: [results.value], last: results.isLast },
            latency,
          },
          plan.output,
          streams.output,
        )
      : {
          output: inPlace(scope, plan, bands, results, length),
          latency: latency + 1 + (levels > 1 ? PASSAGE_CLOCKS : 0),
        };

    const most = WORDS_IN_PIPELINE + sumOf(bands, (band) => band.most + machine.reach + 2);
    isEmpty.drive(
      isSlot(wordsHeld(lengths, 'words_inside', most, words.moves, timed.output.valid), 0),
    );
    return {
      ...timed,
      ready: words.ready,
      controlReady: { config: isEmpty },
      events: words.events,
      clocksPerSample: rate,
      isRateUneven: true,
      frameGapClocks: Math.max(0, frameClocks - rate * size.width),
      busyClocks: levels * Math.max(...machine.clocks),
      fillClocks: frameClocks,
      counts: countsOf(machine),
    };
  });
  return {
    ...core,
    model: (input) => mirroredModel(plan, input),
    facts: [
      ...describeMachine(machine, plan, levels),
      {
        label: 'Schedule',
        value: `${frameClocks} clocks for a frame of ${size.width}, of which ${+clocksPerSample(machine, levels).toFixed(2)} for each sample`,
      },
      ...plan.facts,
    ],
    listings: [listMicrocode(machine, plan, size.width)],
    timelines: [
      chartOf(firstOperations(frame), {
        name: 'schedule',
        title: 'Schedule: the start of a frame',
        caption: 'When the datapath works on each input of a level. Labels count the inputs.',
        levels,
        period: CHART_CLOCKS,
        legend: ['an input', 'only a result'],
        clocksOf: ({ index }) => at(machine.clocks, index % 2),
        colourOf: ({ level, index }) => Number(index * 2 ** (level - 1) >= size.width),
      }),
    ],
  };
}
