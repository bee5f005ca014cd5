import { and, at, constant, narrow, unsigned } from '@tapwright/core';
import type { Design, OutputRule, Range, Request, Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { outputStage } from '../stream/output-stage.js';
import type { Sample, SingleResult } from '../stream/single-result.js';
import { datapathCore } from '../stream/stream-core.js';
import type { Controls } from '../stream/stream-core.js';
import type { FilterShape } from './branches.js';
import { carryTags } from './tags.js';
import type { Passage } from './tags.js';

/** The features of `fir` that come with `filterCore` and `splitFilter`, whatever the engine. */
export const FILTER_FEATURES = [
  'interpolate',
  'decimate',
  'phase',
  'channels',
  'lanes',
  'framing',
  'userWidth',
  'channelId',
  'dataValid',
] as const;

/** Those that come with `tapPages`. */
export const PAGE_FEATURES = [
  'coeffSets',
  'channelSets',
  'reload',
  'reloadSymmetric',
  'reloadSetFirst',
] as const;

export interface FilterInput extends Sample {
  /** The channel of the sample on offer. */
  readonly channel: Signal;
}

export interface FilterResult extends SingleResult {
  /** All the exact results of a beat, the oldest first. By default, `result` alone. */
  readonly lanes?: readonly Signal[];
}

/** Beats come in the order of their channels, so counting them tells which. */
function passage(scope: Scope, name: string, moves: Signal, channels: number): Passage {
  return {
    moves,
    channel: counter(scope.when(`${name}_moves`, moves), `${name}_channel`, channels),
  };
}

/** Adds the tags, the output stage and the handshake to a filter's datapath, which must say when it is `valid`. */
export function filterCore(
  request: Request<FilterShape & { readonly exact: Range; readonly output: OutputRule }>,
  build: (scope: Scope, input: FilterInput, controls: Controls) => FilterResult,
): Design {
  const { spec, streams } = request;
  const { core, datapath } = datapathCore(request, (scope, stage, controls) => {
    const taking = scope.section(spec.channels > 1 ? 'Channel of the sample' : 'Samples taken', {
      role: 'control',
    });
    const taken = taking.declareWire('sample_taken', unsigned(1));
    const input = passage(taking, 'sample', taken, spec.channels);
    const sample = { ...stage, value: at(stage.lanes, 0), channel: input.channel.index };
    const built = build(scope, sample, controls);
    taken.drive(and(stage.valid, built.ready ?? constant(1)));

    const { result, lanes = [result], latency, clocksPerSample = 1 } = built;
    const valid = built.valid as Signal;
    const leaving = scope.section('Channel of the result', { role: 'control' });
    const output = passage(leaving, 'result', valid, spec.channels);
    // A tag may wait for the inputs that complete its result, too.
    const waiting = latency + (built.leadingInputs ?? 0) * clocksPerSample;
    const route = { shape: spec, input, output, latency: waiting, clocksPerSample };
    const tags = carryTags(scope, route, stage);
    const exact = {
      valid,
      lanes: lanes.map((lane) => narrow(lane, spec.exact)),
      last: tags.last,
      user: tags.user,
    };
    return {
      ...built,
      ...outputStage(scope, { output: exact, latency }, spec.output, streams.output),
      events: { ...built.events, ...tags.events },
    };
  });
  return { ...core, facts: datapath.facts, randomBeats: datapath.randomBeats };
}
