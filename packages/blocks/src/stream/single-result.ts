import { at, InputError, narrow } from '@tapwright/core';
import type {
  Design,
  Fact,
  OutputRule,
  Range,
  Request,
  Scope,
  Signal,
  Stream,
} from '@tapwright/core';
import { counter } from '../control/counter.js';
import { validPipeline } from '../pipeline/valid.js';
import { outputStage } from './output-stage.js';
import type { Stage } from './ports.js';
import { datapathCore } from './stream-core.js';
import type { Controls, Datapath } from './stream-core.js';

/** A datapath with one exact result out. */
export interface SingleResult extends Omit<Datapath, 'output'>, Pick<Design, 'randomBeats'> {
  readonly result: Signal;
  /** By default, the input's own, `latency` clocks later. */
  readonly valid?: Signal;
  readonly facts: readonly Fact[];
}

export interface Sample extends Stage {
  /** The first lane. */
  readonly value: Signal;
}

/** Results come in the order of their channels, so counting them gives the tag. */
function channelOf(scope: Scope, valid: Signal, { channels }: Stream): Signal | undefined {
  if (channels === undefined) return undefined;
  const section = scope.section('Channel of the result', { role: 'control' });
  return counter(section.when('result_leaves', valid), 'result_channel', channels).index;
}

/** Adds the output stage and the handshake to a datapath with one result. */
export function singleResultCore(
  request: Request<{ readonly exact: Range; readonly output: OutputRule }>,
  build: (scope: Scope, sample: Sample, controls: Controls) => SingleResult,
): Design {
  const { spec, streams } = request;
  if (streams.output.hasSampleLanes) {
    throw InputError.referral(
      `This rate needs ${streams.output.lanes.length} results in a beat, but the architecture gives one. Spare more clocks, or leave out --arch.`,
      'clocksPerSample',
    );
  }
  const { core, datapath } = datapathCore(request, (scope, input, controls) => {
    const built = build(scope, { ...input, value: at(input.lanes, 0) }, controls);
    const { result, latency } = built;
    const valid = built.valid ?? validPipeline(scope, input.valid)(latency);
    const user = channelOf(scope, valid, streams.output);
    const exact = { output: { valid, lanes: [narrow(result, spec.exact)], user }, latency };
    return { ...built, ...outputStage(scope, exact, spec.output, streams.output) };
  });
  return { ...core, facts: datapath.facts, randomBeats: datapath.randomBeats };
}
