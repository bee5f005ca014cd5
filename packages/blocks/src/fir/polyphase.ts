import { and, at, constant, constantValue, or, plural, times, unsigned } from '@tapwright/core';
import type { Fact, Scope, Signal, Target } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { pace } from '../control/pace.js';
import { isSlot } from '../control/slots.js';
import { flushTimer } from '../storage/delays.js';
import { packedQueue } from '../stream/packed-queue.js';
import type { Sample } from '../stream/single-result.js';
import type { Polyphase } from './branches.js';
import { commutate, MERGING_CLOCKS, takeTurns } from './commutator.js';
import { runEngine } from './engine.js';
import type { Engine, JobOffer } from './engine.js';
import type { FilterResult } from './filter-core.js';
import { inTurn, needsReordering } from './in-turn.js';
import { laneFilter } from './lane-filter.js';
import { clocksPerBeat } from './lanes.js';
import type { TapPages } from './tap-pages.js';
import { planLine, wordLine } from './tapped-line.js';
import type { LinePlan } from './tapped-line.js';

export interface PolyphaseParts {
  readonly split: Polyphase;
  /** One for each turn. Each has the whole period for a job, and takes its samples in `split.inputs` lanes. */
  readonly engines: readonly Engine[];
  readonly channels: number;
  readonly target: Target;
  /** Missing if the taps never change. */
  readonly pages?: TapPages;
}

type Waiting = Pick<JobOffer, 'blocked' | 'flushing'>;

/** The jobs of each engine, and how many clocks after their last sample they are offered. */
interface Intake {
  readonly ready?: Signal;
  readonly offers: readonly JobOffer[];
  readonly latency: number;
}

/** Only so many of a period's samples meet a tap. */
function gatheringLine({ split, channels, target }: PolyphaseParts): LinePlan {
  const longest = Math.max(
    1,
    ...split.turns.flatMap(({ branches }) => branches.map(({ pattern }) => pattern.length)),
  );
  return planLine({
    ages: times(Math.min(split.inputs, longest), (age) => age),
    spacing: channels,
    target,
  });
}

/** The jobs of all channels become due one after another, and sooner than an engine can take them. */
function queued(scope: Scope, offer: JobOffer, channels: number, clocks: number): JobOffer {
  const section = scope.section('Job queue', { role: 'interface' }).prefixed('jobs');
  const pop = section.declareWire('leaves', unsigned(1));
  const { hasWords, popped } = packedQueue(section, 'waiting', channels, {
    push: offer.valid,
    words: [offer.page, ...offer.lanes],
    pop,
  });
  pop.drive(pace(section, hasWords, clocks, constant(0)).taken);
  return {
    ...offer,
    valid: section.register('offered', pop, { reset: 0n }),
    page: at(popped, 0),
    lanes: popped.slice(1),
  };
}

/** Collects the samples of a period, and offers them to each engine when its turn comes. */
function gather(
  scope: Scope,
  control: Scope,
  parts: PolyphaseParts,
  { valid, lanes, page, ...waiting }: JobOffer,
): JobOffer[] {
  const { split, channels } = parts;
  const plan = gatheringLine(parts);
  const gathered = wordLine(scope.within('gathered'), plan, lanes, {
    shifts: valid,
    flushing: waiting.flushing,
  });
  const samples = times(plan.stretches.length + 1, gathered);

  const taking = control.when('counts', valid);
  const channel = counter(taking, 'channel', channels);
  const phase = counter(taking.when('round_ends', channel.isLast), 'phase', split.inputs).index;
  const held = constantValue(page) === undefined ? control.register('page', page) : page;
  return split.turns.map(({ input }) => ({
    ...waiting,
    valid: control.register(`due_at${input}`, and(valid, isSlot(phase, input)), { reset: 0n }),
    lanes: samples,
    page: held,
  }));
}

function takeIn(
  scope: Scope,
  sample: Sample,
  parts: PolyphaseParts,
  clocks: number,
  waiting: Waiting,
): Intake {
  const { split, engines, pages } = parts;
  const offer = {
    ...waiting,
    valid: sample.valid,
    lanes: [sample.value],
    page: pages?.page ?? constant(0),
  };
  if (split.inputs === 1 && at(engines, 0).clocks === clocks)
    return { offers: [offer], latency: 0 };

  const control = scope.section('Intake', { role: 'control' }).prefixed('in');
  const { ready, taken } = pace(control, sample.valid, clocks, waiting.blocked);
  const paced = { ...offer, valid: taken };
  if (split.inputs === 1) return { ready, offers: [paced], latency: 0 };
  return { ready, offers: gather(scope, control, parts, paced), latency: 1 };
}

/** The most clocks from taking a sample to the last step of its job, if the slowest engine takes so many. */
export function longestJob(split: Polyphase, channels: number, slowest: number): number {
  if (split.beats) return clocksPerBeat(split, split.beats, slowest) + slowest + 1;
  return split.inputs === 1 ? slowest : channels * slowest + 1 + MERGING_CLOCKS;
}

/**
 * A filter from engines with constant coefficients. Each computes the outputs that one input of a
 * period completes, so no product of a stuffed zero or for a discarded output is ever made.
 */
export function polyphaseFilter(
  scope: Scope,
  sample: Sample,
  parts: PolyphaseParts,
): Omit<FilterResult, 'facts'> {
  const { split, engines, channels, pages } = parts;
  if (split.beats) return laneFilter(scope, sample, parts, split.beats);
  const slowest = Math.max(...engines.map(({ clocks }) => clocks));
  const clocks = Math.max(Math.ceil(slowest / split.inputs), split.mostBranches);

  const flushClocks = Math.max(
    gatheringLine(parts).flushClocks,
    ...engines.map((engine) => engine.flushClocks),
  );
  const start = scope.section('Start-up', { role: 'control' });
  const flushing = flushClocks > 0 ? flushTimer(start, flushClocks) : constant(0);
  const blocked = start.named('is_starting', or(flushing, pages?.isBooting ?? constant(0)));
  const intake = takeIn(scope, sample, parts, clocks, { blocked, flushing });

  const queues = channels > 1 && slowest > clocks;
  const running = engines.map((engine, index) => {
    const site = engines.length > 1 ? scope.within(`engine${index}`) : scope;
    const offer = at(intake.offers, index);
    return runEngine(site, engine, queues ? queued(site, offer, channels, slowest) : offer);
  });
  const stage = Math.max(...running.map(({ latency }) => latency));
  const results = running.map((engine) => engine.resultsAt(stage));

  const overlaps = queues && engines.length > 1;
  const spacing = Math.floor(clocks / split.mostBranches);
  const sent = commutate(
    scope,
    overlaps ? takeTurns(scope, results, channels, clocks) : results,
    spacing,
  );
  const ordered = needsReordering(split, channels)
    ? inTurn(scope, split, channels, sent, spacing)
    : undefined;
  const awaited = at(at(split.turns, 0).outputs, 0).second;
  const reordering = ordered ? awaited * spacing + ordered.latency : 0;

  const isAlone = engines.length === 1 && split.mostBranches === 1;
  const inputsApart = channels === 1 ? Math.max(1, Math.floor(split.inputs / split.outputs)) : 1;
  const leastGap = Math.max(spacing * inputsApart, isAlone ? slowest : 1);
  return {
    ...pages?.handshake,
    result: (ordered ?? sent).value,
    valid: (ordered ?? sent).valid,
    ready: intake.ready ?? at(running, 0).ready,
    leadingInputs: at(split.turns, 0).input * channels,
    latency:
      intake.latency +
      (Number(queues) + Number(overlaps)) * MERGING_CLOCKS +
      stage +
      sent.latency +
      reordering,
    clocksPerSample: clocks,
    sparseOutput: leastGap > 1,
    flushClocks: Math.max(flushClocks, pages?.bootClocks ?? 0),
  };
}

/** A row for the datasheet, unless the rate stays as it is. */
export function describePolyphase({ inputs, outputs, isPaired }: Polyphase): Fact[] {
  if (inputs === 1 && outputs === 1) return [];
  const pairs = isPaired ? '; mirrored branches are computed as their sum and difference' : '';
  const period = inputs > 1 ? `every ${inputs} inputs` : 'each input';
  const value = `${plural(outputs, 'branch', 'branches')} for ${period}${pairs}`;
  return [{ label: 'Polyphase', value }];
}
