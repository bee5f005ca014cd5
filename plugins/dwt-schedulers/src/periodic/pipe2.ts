import { multiplexer } from '@tapwright/blocks/control';
import { queue, QUEUE_CLOCKS } from '@tapwright/blocks/stream';
import { at, groupBy, not, plural, sumOf, times } from '@tapwright/core';
import type { Declared, Design, Request } from '@tapwright/core';
import { planFilters } from '@tapwright/kernels/wavelets';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';
import type { Pipe2Options } from '../options.js';
import { requireKind } from '../requests.js';
import { byTime, frameCharts } from '../schedules/operation.js';
import type { Operation } from '../schedules/operation.js';
import { perLevelSchedule, twoStageSchedule } from '../schedules/pipeline.js';
import { periodicDesign } from './frame.js';
import type { Built, Emission, Engine } from './frame.js';
import { processingUnit } from './processing-unit.js';
import { feedFromBuffer, resultClock } from './stage-buffer.js';
import type { Stage } from './stage-buffer.js';

/** A stage before it has operands and a schedule. */
interface Unit extends Omit<Stage, 'operations'> {
  readonly phase: Declared;
}

/** Stage 1 keeps its window in its operand registers, which shift once for each pair of samples. */
function buildUnit(
  { scope: outer, plan, frame, sample }: Engine,
  index: number,
  folds: number,
  options: Pipe2Options,
): Unit {
  const name = `stage${index + 1}`;
  const scope = outer.within(name);
  const window = scope.section('Operands');
  const phase = window.declareWire('phase', { min: 0n, max: BigInt(2 * folds - 1) });
  const loading = index === 0 ? window.when('shifts', not(phase)) : window;
  const operands = times(Math.ceil(frame.taps / folds), (multiplier) =>
    loading.declareRegister(`x${multiplier}`, index === 0 ? sample.range : plan.words),
  );
  if (index === 0) {
    const chain = [sample, window.register('previous', sample), ...operands];
    operands.forEach((operand, tap) => operand.drive(at(chain, tap)));
  }
  const shift = index === 0 ? plan.inputShift : 0;
  return {
    name,
    scope,
    operands,
    folds,
    phase,
    ...processingUnit(scope, plan, { operands, folds, phase, shift }, options),
  };
}

/** The operations of each stage, in clocks from the first. */
function schedule(
  { frame }: Engine,
  units: readonly Unit[],
  { mapping, pipeline }: Pipe2Options,
): Operation[][] {
  if (mapping === 'per-level') {
    const timings = units.map(({ folds, latency }) => ({
      clocks: 2 * folds,
      latency: folds + latency,
    }));
    return [...groupBy(perLevelSchedule(frame, timings), ({ level }) => level).values()];
  }
  const [first, second] = [at(units, 0).latency, at(units, -1).latency];
  // Only the paper's short unit takes a result without its passing through the buffer.
  const slots = twoStageSchedule(frame, pipeline === 'none' ? 1 : Math.ceil((second + 1) / 2));
  // Stage 1's results come a clock before stage 2's would, so that the two share the buffer's write port.
  const lag = first - second + 1;
  return units.map((_, stage) =>
    slots
      .filter(({ level }) => level > 1 === stage > 0)
      .map((operation) => ({ ...operation, time: 2 * (operation.time - 1) + stage * lag })),
  );
}

/** One stream from all the stages. Stage 1 never waits, and the others queue for the clocks that it leaves. */
function collect(
  { scope: outer, program, frame }: Engine,
  stages: readonly Stage[],
): Pick<Built, 'word' | 'emissions'> {
  const scope = outer.section('Output queues', { role: 'interface' });
  const taken = new Map<number, number>();
  const emissions: Emission[] = [];
  const words = stages.map((stage, index) => {
    const results = stage.operations.flatMap((operation) =>
      (operation.level === frame.levels ? [0, 1] : [1]).map((band) => ({
        level: operation.level,
        band,
        made: resultClock(stage, operation, band),
      })),
    );
    let clock = 0;
    const leaving = results.map(({ made, ...tag }) => {
      clock = Math.max(clock, index === 0 ? made : made + QUEUE_CLOCKS + 1);
      while (taken.has(clock)) clock++;
      taken.set(clock, index);
      emissions.push({ ...tag, clock });
      return clock;
    });
    if (index === 0) return stage.result;

    let most = 1;
    while (leaving.some((left, word) => (results[word + most]?.made ?? Infinity) < left)) most++;
    return queue(scope, stage.name, most, {
      push: program.flag(
        `${stage.name}_pushes`,
        results.map(({ made }) => made),
      ),
      value: stage.result,
      pop: program.flag(
        `${stage.name}_pops`,
        leaving.map((left) => left - 1),
      ),
    }).popped;
  });
  return {
    word: scope.named(
      'leaving',
      multiplexer(scope, 'leaving', program.field('leaving_stage', [...taken]), words),
    ),
    emissions: emissions.sort((a, b) => a.clock - b.clock),
  };
}

function pipeline(engine: Engine, options: Pipe2Options): Built {
  const { program, frame, firstClock } = engine;
  const { length, taps, levels } = frame;
  const isPerLevel = options.mapping === 'per-level';
  const mostFolds = 2 ** Math.ceil(Math.log2(taps));
  const units = times(isPerLevel ? levels : Math.min(levels, 2), (index) =>
    buildUnit(engine, index, isPerLevel ? Math.min(2 ** index, mostFolds) : 1, options),
  );
  const start = firstClock + taps - 1;
  const stages = schedule(engine, units, options).map((own, index): Stage => {
    const unit = at(units, index);
    const operations = own.map((operation) => ({ ...operation, time: start + operation.time }));
    unit.phase.drive(program.phase(`${unit.name}_count`, 2 * unit.folds, at(operations, 0).time));
    return { ...unit, operations };
  });
  stages.slice(1).forEach((stage, index) => feedFromBuffer(engine, at(stages, index), stage));

  const multipliers = units.map(({ operands }) => operands.length);
  const isNetwork = options.multiplier === 'network';
  return {
    ...collect(engine, stages),
    counts: { multipliers: isNetwork ? 0 : sumOf(multipliers) },
    facts: [
      {
        label: 'Form',
        value: `${plural(units.length, 'stage')}, of ${multipliers.join(', ')} ${isNetwork ? 'products in compressor networks' : 'multipliers'}`,
      },
    ],
    timelines: frameCharts(
      byTime(stages.flatMap(({ operations }) => operations)),
      firstClock + length,
      {
        caption:
          'When the operands of each low result and its detail are read. Labels count the operations of a level.',
        levels,
        period: 2 ** levels,
        legend: ['stage 1', isPerLevel ? 'a later stage' : 'stage 2'],
        clocksOf: ({ level }) => 2 * at(units, Math.min(level, units.length) - 1).folds,
        colourOf: ({ level }) => Number(level > 1),
      },
    ),
  };
}

export function pipe2Core(request: Request<WaveletSpec, Pipe2Options>): Design {
  const { spec, options } = request;
  requireKind(request, 'pipe2', { mode: 'periodization' });
  const isAsInPaper = options.alignment === 'paper';
  const high = spec.bank.high.map((tap) => (isAsInPaper ? -tap : tap));
  const design = periodicDesign(request, {
    plan: planFilters({ ...spec, bank: { ...spec.bank, high } }),
    alignment: options.alignment,
    isHighNegated: isAsInPaper,
    clocksPerSample: 1,
    build: (engine) => pipeline(engine, options),
  });
  const sign = {
    label: 'Details',
    value: "the paper's, which have the opposite sign to PyWavelets'",
  };
  return { ...design, facts: [...design.facts, ...(isAsInPaper ? [sign] : [])] };
}
