import { at, constant, constantValue, or, shiftRight, sum } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { pace } from '../control/pace.js';
import { flushTimer } from '../storage/delays.js';
import { gearbox } from '../stream/gearbox.js';
import type { Group } from '../stream/gearbox.js';
import type { Sample } from '../stream/single-result.js';
import type { Beats, Polyphase } from './branches.js';
import { runEngine } from './engine.js';
import type { EngineResults, JobOffer } from './engine.js';
import type { FilterResult } from './filter-core.js';
import { clocksPerBeat } from './lanes.js';
import type { PolyphaseParts } from './polyphase.js';

/** Regroups the input beats into the samples of each job. */
function blocksOf(scope: Scope, offer: JobOffer, gearing: Parameters<typeof gearbox>[2]): JobOffer {
  const section = scope
    .section(`Input beats into blocks of ${gearing.size}`, { role: 'interface' })
    .prefixed('gather');
  const { valid, words } = gearbox(
    section,
    { valid: offer.valid, words: offer.lanes.toReversed() },
    gearing,
  );
  const page =
    constantValue(offer.page) === undefined
      ? section.when('keeps_page', offer.valid).register('page', offer.page)
      : offer.page;
  return { ...offer, valid, lanes: words.toReversed(), page };
}

/** Half the sum and half the difference of a pair of branches are two results. It takes a clock. */
function unpaired(scope: Scope, { turns }: Polyphase, { valid, values }: EngineResults): Group {
  const section = scope.section('Results from pairs of branches', { role: 'interface' });
  const words = at(turns, 0).outputs.map(({ first, second, subtracts }, index): Signal => {
    if (first === second) return section.register(`result${index}`, at(values, first));
    const twice = sum([at(values, first), { signal: at(values, second), negate: subtracts }]);
    return shiftRight(section.register(`twice_result${index}`, twice), 1);
  });
  return { valid: section.register('results_valid', valid, { reset: 0n }), words };
}

/** One engine computes a block of results at a time. Gearboxes stand between it and beats of other sizes. */
export function laneFilter(
  scope: Scope,
  sample: Sample,
  { split, engines, pages }: PolyphaseParts,
  beats: Beats,
): Omit<FilterResult, 'facts'> {
  const engine = at(engines, 0);
  const { lanes, outputLanes, zeros } = beats;
  const clocks = clocksPerBeat(split, beats, engine.clocks);
  const [gathers, spreads] = [lanes !== split.inputs, outputLanes !== split.outputs];

  const control = scope.section('Intake', { role: 'control' }).prefixed('in');
  const flushing = engine.flushClocks > 0 ? flushTimer(control, engine.flushClocks) : constant(0);
  const blocked = control.named('is_starting', or(flushing, pages?.isBooting ?? constant(0)));
  const isPacedByEngine = !gathers && engine.clocks === clocks;
  const intake = isPacedByEngine ? undefined : pace(control, sample.valid, clocks, blocked);
  const offer = {
    valid: intake?.taken ?? sample.valid,
    lanes: sample.lanes.toReversed(),
    page: pages?.page ?? constant(0),
    blocked,
    flushing,
  };
  const gathering = { size: split.inputs, spacing: engine.clocks, zeros };
  const running = runEngine(scope, engine, gathers ? blocksOf(scope, offer, gathering) : offer);

  const computed = running.resultsAt(running.latency);
  const block = split.isPaired
    ? unpaired(scope, split, computed)
    : { valid: computed.valid, words: computed.values };
  const jobGap = lanes > split.inputs ? engine.clocks : clocks * Math.floor(split.inputs / lanes);
  const spacing = Math.floor(jobGap / Math.ceil(split.outputs / outputLanes));
  const spreading = scope.section(`Results into beats of ${outputLanes}`, { role: 'interface' });
  const sent = spreads
    ? gearbox(spreading.prefixed('spread'), block, { size: outputLanes, spacing })
    : block;

  return {
    ...pages?.handshake,
    result: at(sent.words, 0),
    lanes: sent.words,
    valid: sent.valid,
    ready: intake?.ready ?? running.ready,
    leadingInputs: Math.ceil((split.inputs - zeros) / lanes) - 1,
    latency: Number(gathers) + running.latency + Number(split.isPaired) + Number(spreads),
    clocksPerSample: clocks,
    sparseOutput: spacing > 1,
    flushClocks: Math.max(engine.flushClocks, pages?.bootClocks ?? 0),
  };
}
