import { Adders, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { validPipeline } from '@tapwright/blocks/pipeline';
import { datapathCore } from '@tapwright/blocks/stream';
import { at, narrow } from '@tapwright/core';
import type { Counts, Design, Request, Scope, Signal } from '@tapwright/core';

/** The pipeline stage of the operands. */
export const OPERAND_STAGE = 1;

export function atOperandStage(signal: Signal): TimedTerm {
  return timedTerm(signal, { stage: OPERAND_STAGE });
}

export interface Results extends Pick<Design, 'facts' | 'randomBeats'> {
  /** A term for each output lane, at any stage. */
  readonly lanes: readonly TimedTerm[];
  readonly counts?: Partial<Counts>;
}

/** Registers each input lane, and brings the results to one stage. */
export function operandCore(
  request: Request,
  build: (scope: Scope, operands: Signal[]) => Results,
): Design {
  const { input, output } = request.streams;
  const { core, datapath } = datapathCore(request, (scope, { lanes, valid }) => {
    const inputs = scope.section('Input registers');
    const operands = lanes.map((lane, index) => inputs.register(at(input.lanes, index).name, lane));
    const { lanes: terms, counts, facts, randomBeats } = build(scope, operands);
    const latency = Math.max(...terms.map(({ stage }) => stage));
    const aligned = new Adders(scope.section('Alignment'), 'full');
    const results = terms.map((term, index) =>
      narrow(aligned.delay(term, latency).signal, at(output.lanes, index).range),
    );
    return {
      output: { valid: validPipeline(scope, valid)(latency), lanes: results },
      latency,
      counts: { multipliers: 0, ...counts },
      facts,
      randomBeats,
    };
  });
  return { ...core, facts: datapath.facts, randomBeats: datapath.randomBeats };
}
