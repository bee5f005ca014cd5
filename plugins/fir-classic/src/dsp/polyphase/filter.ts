import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { pace } from '@tapwright/blocks/control';
import {
  branchRange,
  describePolyphase,
  filterCore,
  inTurn,
  tapPages,
} from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { flushTimer } from '@tapwright/blocks/storage';
import type { Controls } from '@tapwright/blocks/stream';
import {
  add,
  at,
  constant,
  hull,
  mux,
  narrow,
  or,
  plural,
  shiftRange,
  sumOf,
  times,
} from '@tapwright/core';
import type { Design, Fact, Range, Scope } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { packingFor } from '../packing.js';
import { portName, sumOfCells, weightStage } from './cells.js';
import { longestWait, planProgram, stopsOf } from './program.js';
import type { DspRequest, Program } from './program.js';
import { planStorage, storeSamples } from './samples.js';
import type { Port } from './samples.js';
import { slotsOf, STAGE, Steps } from './steps.js';
import type { Slots } from './steps.js';
import {
  hasTapsInTwoPlaces,
  weightsInRam,
  weightsInRegisters,
  weightsInTables,
} from './weights.js';

function portsOf(slots: readonly Slots[], channels: number): Port[] {
  return slots.flatMap((work, cell) =>
    (['first', 'second'] as const).flatMap((port) => {
      const ages = work
        .map((each) => each?.operand[port])
        .map((age) => (age === undefined ? age : age * channels));
      return ages.some((age) => age !== undefined) ? { name: portName(cell, port), ages } : [];
    }),
  );
}

function accumulated(
  scope: Scope,
  { signal, stage }: TimedTerm,
  steps: Steps,
  range: Range,
): TimedTerm {
  const total = scope.section('Accumulator').declareRegister('job_sum', range);
  total.drive(narrow(add(mux(steps.isFirst(stage), constant(0), total), signal), range));
  return timedTerm(total, { stage: stage + 1 });
}

function describe({ split, jobs, cells }: Program, preadders: number): Fact[] {
  const products = sumOf(jobs, ({ operands }) => operands.length);
  const steps = sumOf(jobs, (job) => job.steps);
  return [
    { label: 'Cells', value: `${plural(cells, 'multiplier')}, ${preadders} with a pre-adder` },
    ...describePolyphase(split),
    { label: 'Folding', value: `${plural(products, 'product')} in ${plural(steps, 'step')}` },
  ];
}

function reloadsRegisters(spec: FirSpec, { split }: Program, slots: readonly Slots[]): boolean {
  return (
    spec.reloadFormat !== undefined &&
    spec.sets.length === 1 &&
    split.inputs === 1 &&
    at(slots, 0).length === 1 &&
    !hasTapsInTwoPlaces(spec, slots)
  );
}

/**
 * The cells share the products of one output at a time, and start on it only when its last sample
 * has come. So they can change their weights from one output to the next.
 */
export function polyphaseCells(request: DspRequest): Design {
  const { spec, target } = request;
  const { channels } = spec;
  const program = planProgram(request);
  const { split, jobs, cells, clocks } = program;
  const slots = times(cells, (cell) => slotsOf(program, cell));
  const wait = longestWait(program, channels);
  const storage = planStorage(
    portsOf(slots, channels),
    Math.floor((wait - 1) / clocks),
    channels,
    target,
  );
  const { flushClocks, placeBits, slack } = storage;
  const firstPlace = at(split.turns, 0).input * channels;
  const stageOf = (cell: number): number => weightStage(cell, target);

  return filterCore(request, (scope, sample, controls) => {
    const registers = reloadsRegisters(spec, program, slots)
      ? weightsInRegisters(scope, { spec, slots }, controls as Required<Controls>, stageOf)
      : undefined;
    const useClocks = wait + Math.max(...slots.map((_, cell) => stageOf(cell)));
    const needsGaps = spec.reloadFormat !== undefined && hasTapsInTwoPlaces(spec, slots);
    const timing = { loadClocks: Number(needsGaps), useClocks, needsGaps };
    const pages = registers ? undefined : tapPages(scope, spec, controls, timing, sample.channel);

    const intake = scope.section('Intake', { role: 'control' });
    const flushing = flushClocks > 0 ? flushTimer(intake, flushClocks) : constant(0);
    const { ready, taken } = pace(
      intake.prefixed('in'),
      sample.valid,
      clocks,
      or(flushing, pages?.isBooting ?? constant(0)),
    );

    const control = scope.section('Jobs and their steps', {
      role: 'control',
      note: 'A job is one output. stop says which branch it is, and place where its newest sample lies. A signal named _dN is N clocks late.',
    });
    const itinerary = {
      stops: stopsOf(program, channels),
      channels,
      firstPlace,
      origin: flushClocks,
      placeBits,
      mostBehind: slack + 2,
    };
    const steps = new Steps(control, program, itinerary, taken);
    const { words, page } = storeSamples(scope, storage, steps, {
      taken,
      sample: sample.value,
      page: pages?.page ?? constant(0),
      flushing,
    });

    const reading = new PipelineStage(control, STAGE.address);
    const pageAt = reading.carry('job_page', page, pages && { reset: 0n });
    const site = { spec, slots, steps, pageAt };
    const weights =
      registers?.weights ??
      (pages?.write ? weightsInRam(scope, site, pages.write) : weightsInTables(site));
    const packing = packingFor(
      scope,
      request,
      jobs.flatMap(({ operands }) => operands),
      jobs.flatMap(({ branch }) => branch.sets.flat()),
    );
    const range = shiftRange(
      hull(jobs.map(({ branch }) => branchRange(branch, spec))),
      packing.padding,
    );
    const ofStep = sumOfCells(scope, { slots, steps, words, weights, packing, range, target });
    const total = jobs.some((job) => job.steps > 1)
      ? accumulated(scope, ofStep, steps, range)
      : ofStep;

    const computed = {
      valid: steps.endsJob(total.stage),
      value: packing.unpadded(total.signal),
      latency: 0,
    };
    const spacing = program.isBuffered
      ? Math.floor((clocks * split.inputs) / split.outputs)
      : at(jobs, 0).steps;
    const sent = program.isBuffered ? inTurn(scope, split, channels, computed, spacing) : computed;
    const awaited = jobs.slice(0, at(at(split.turns, 0).outputs, 0).second + 1);
    const leastGap =
      split.mostBranches === 1
        ? Math.max(
            spacing,
            clocks * (channels === 1 ? Math.floor(split.inputs / split.outputs) : 1),
          )
        : spacing;
    return {
      ...(registers ?? pages)?.handshake,
      result: sent.value,
      valid: sent.valid,
      ready,
      leadingInputs: firstPlace,
      latency: sumOf(awaited, (job) => job.steps) + total.stage + sent.latency,
      clocksPerSample: clocks,
      sparseOutput: leastGap > 1,
      flushClocks: Math.max(flushClocks, pages?.bootClocks ?? 0),
      counts: { multipliers: cells },
      facts: describe(program, storage.windows.length - cells),
    };
  });
}
