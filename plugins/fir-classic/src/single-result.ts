import { outputStage, streamCore } from '@tapwright/blocks';
import type { Datapath } from '@tapwright/blocks';
import { at, narrow } from '@tapwright/core';
import type { Design, Fact, OutputRule, Range, Request, Scope, Signal } from '@tapwright/core';

/** A datapath with one lane in and one exact result out. */
export interface Arithmetic extends Omit<Datapath, 'output'> {
  readonly result: Signal;
  readonly valid: Signal;
  readonly facts: readonly Fact[];
}

export interface Sample {
  readonly value: Signal;
  readonly valid: Signal;
}

/** Adds the output stage and the handshake, which every architecture here needs alike. */
export function singleResultCore(
  request: Request<{ readonly exact: Range; readonly output: OutputRule }>,
  build: (scope: Scope, sample: Sample) => Arithmetic,
): Design {
  const { spec, streams } = request;
  const facts: Fact[] = [];
  const core = streamCore(request, (scope, input) => {
    const arithmetic = build(scope, { value: at(input.lanes, 0), valid: input.valid });
    const { result, valid, latency } = arithmetic;
    facts.push(...arithmetic.facts);
    const exact = { output: { valid, lanes: [narrow(result, spec.exact)] }, latency };
    return { ...arithmetic, ...outputStage(scope, exact, spec.output, streams.output) };
  });
  return { ...core, facts };
}
