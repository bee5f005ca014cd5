import { roundedBand } from '@tapwright/blocks/bands';
import { Program } from '@tapwright/blocks/control';
import { datapathCore, frameInput } from '@tapwright/blocks/stream';
import { and, at, bandTag, InputError, mux, not, or, times, unsigned } from '@tapwright/core';
import type {
  Counts,
  Design,
  Fact,
  Request,
  Scope,
  Signal,
  Size,
  Subbands,
  Timeline,
} from '@tapwright/core';
import {
  frameModel,
  inOrder,
  inWholeFrames,
  periodicBands,
  waveletStreams,
} from '@tapwright/kernels/wavelets';
import type { DirectPlan } from '@tapwright/kernels/wavelets';
import type { Alignment } from '../options.js';
import { wordStore } from '../parts/word-store.js';
import type { PeriodicFrame } from '../schedules/operation.js';

/** The whole schedule is worked out when the core is generated. */
const LONGEST_FRAME = 2 ** 16;

/** What a periodic design is built on. Its clocks count from the first sample of a frame. */
export interface Engine {
  /** Moves only when the schedule does. */
  readonly scope: Scope;
  readonly program: Program;
  readonly plan: DirectPlan;
  readonly frame: PeriodicFrame;
  /** The frame and its periodic extension, a sample every few clocks from `firstClock` on. */
  readonly sample: Signal;
  readonly firstClock: number;
}

/** A result that is on the output word. Band 1 is the detail. */
export interface Emission {
  readonly clock: number;
  readonly level: number;
  readonly band: number;
}

export interface Built {
  readonly word: Signal;
  readonly emissions: readonly Emission[];
  readonly counts: Partial<Counts>;
  readonly facts: readonly Fact[];
  readonly timelines: readonly Timeline[];
}

interface Periodic {
  readonly plan: DirectPlan;
  readonly alignment: Alignment;
  /** Set if the plan's high-pass filter has the opposite sign to the wavelet's. */
  readonly isHighNegated?: boolean;
  readonly clocksPerSample: number;
  readonly build: (engine: Engine) => Built;
}

/** Keeps the first samples of a frame, and gives them again after its last. */
function extended(
  outer: Scope,
  program: Program,
  sample: Signal,
  length: number,
  extra: number,
  clocks: number,
): Signal {
  if (extra === 0) return sample;
  const scope = outer.section('Border memory, samples');
  const kept = Math.min(extra, length);
  const store = wordStore(scope, 'border_samples', kept, sample.range);
  const address = program.field('border_sample', [
    ...times(kept, (index) => [clocks * index, index] as const),
    ...times(extra, (index) => [clocks * (length + index), index % length] as const),
  ]);
  store.write(
    address,
    sample,
    program.flag(
      'keeps_sample',
      times(kept, (index) => clocks * index),
    ),
  );
  const replays = program.field(
    'replays',
    times(length + extra, (index) => [clocks * index, Number(index >= length)]),
  );
  return scope.wire('extended', mux(replays, store.read(address), sample));
}

function* repeatedly(tags: readonly number[]): Generator<number, never> {
  for (;;) yield* tags;
}

/**
 * A core that follows a static schedule for each periodic frame. The schedule steps with the samples,
 * and runs on by itself to its end. The papers' windows start at a frame's first sample. Starting a
 * few samples later gives the values of PyWavelets, with each band rotated.
 */
export function periodicDesign(
  request: Request,
  { plan, alignment, isHighNegated, clocksPerSample, build }: Periodic,
): Design {
  const size = plan.size as Size;
  const frame = { length: size.width, taps: plan.taps.low.length, levels: plan.depth };
  const { length, taps, levels } = frame;
  if (length > LONGEST_FRAME) {
    throw new InputError(
      `--length is ${length}, but a periodic frame can have up to ${LONGEST_FRAME} samples. Use --mode zero or mirror.`,
      'length',
    );
  }
  const shift = alignment === 'paper' ? 0 : taps / 2 - 1;
  const skipped = shift % 2 ** levels;
  const firstIndex = (level: number): number =>
    (shift + (skipped - shift) / 2 ** level) % (length / 2 ** level);

  const streams = waveletStreams(plan);
  const { core, datapath } = datapathCore({ ...request, streams }, (outer, input) => {
    const control = outer.section('Schedule', {
      role: 'control',
      note: 'It steps with each sample, and runs on by itself, with tready low, to the end of the frame.',
    });
    const program = new Program(control);
    const step = control.declareWire('step', unsigned(1));
    const stepping = control.when('row_moves', step);
    const takes = stepping.declareRegister('takes', unsigned(1), { reset: 1n });
    const samples = frameInput(outer, input, size, { blocked: not(takes) });
    step.drive(or(samples.moves, not(takes)));
    const stepped = control.register('stepped', step, { reset: 0n });
    const scope = outer.when('runs', stepped);
    const sample = extended(
      scope,
      program,
      samples.value,
      length,
      skipped + taps - 2,
      clocksPerSample,
    );
    const built = build({
      scope,
      program,
      plan,
      frame,
      sample,
      firstClock: clocksPerSample * skipped,
    });

    const { emissions } = built;
    const clocks = Math.max(clocksPerSample * length, at(emissions, -1).clock + 1);
    const isSampleClock = (clock: number): boolean =>
      clock % clocksPerSample === 0 && clock < clocksPerSample * length;
    takes.drive(program.ahead('takes', 1, (clock) => Number(isSampleClock((clock + 1) % clocks))));
    const back = outer.section('Rounding', { role: 'interface' });
    const output = {
      valid: back.register(
        'band_valid',
        and(
          stepped,
          program.flag(
            'emits',
            emissions.map(({ clock }) => clock),
          ),
        ),
        { reset: 0n },
      ),
      lanes: [back.register('band', roundedBand(back, built.word, plan))],
      user: back.register(
        'band_tag',
        program.field(
          'tag',
          emissions.map(({ clock, level, band }) => [clock, bandTag(level, band)]),
        ),
      ),
      last: back.register('band_last', program.flag('ends', [at(emissions, -1).clock])),
    };
    return {
      schedule: { ...built, clocks, rows: program.finish(stepping, clocks) },
      output,
      ready: samples.ready,
      events: samples.events,
      latency: at(emissions, 0).clock + 2,
      clocksPerSample,
      frameGapClocks: clocks - clocksPerSample * length,
      pauseClocks: clocks,
      counts: built.counts,
    };
  });

  const { emissions, facts, timelines, clocks, rows } = datapath.schedule;
  const tags = emissions.map(({ level, band }) => bandTag(level, band));
  const lead = alignment === 'paper' ? taps - 1 : taps / 2;
  const subbands: Subbands = {
    levels,
    dimensions: 1,
    tags: () => repeatedly(tags),
    firstIndex,
    lead,
    isHighNegated,
  };
  const testing = inWholeFrames(plan);
  const firsts = times(levels, (above) => firstIndex(above + 1));
  return {
    ...core,
    ...testing,
    streams: waveletStreams(plan, subbands),
    model: (input) =>
      frameModel(plan, input, {
        subbands,
        transform: (words) => inOrder(periodicBands(plan, words, lead), subbands),
      }),
    facts: [
      ...facts,
      {
        label: 'Order of the bands',
        value: `as the schedule finishes them${firsts.some(Boolean) ? `; each band starts at an index and wraps around: ${firsts.join(', ')}, from level 1 down` : ''}`,
      },
      ...(alignment === 'paper'
        ? [
            {
              label: 'Alignment',
              value: `the paper's: result i of each level is made from the words 2i to 2i + ${taps - 1}`,
            },
          ]
        : []),
      { label: 'Schedule', value: `${clocks} clocks a frame, from a table of ${rows} rows` },
      ...testing.facts,
      ...plan.facts,
    ],
    timelines,
  };
}
