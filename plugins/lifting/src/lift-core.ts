import { datapathCore, outputStage } from '@tapwright/blocks/stream';
import type { Datapath, TimedStage } from '@tapwright/blocks/stream';
import { at, narrow, shiftLeft } from '@tapwright/core';
import type { Design, Fact, Request, Scope, Signal } from '@tapwright/core';
import type { LiftPlan, LiftSpec } from '@tapwright/kernels/lifting';

/** A word for each channel. */
export interface Block {
  readonly valid: Signal;
  readonly lanes: readonly Signal[];
}

export interface LiftedBlock extends TimedStage {
  /** The blocks by which the results lag, as steps look ahead. */
  readonly delay: number;
}

/** Takes a plan's inputs as words, and gives its words as results. */
export function liftCore(
  request: Request<LiftSpec>,
  plan: LiftPlan,
  build: (
    scope: Scope,
    input: Block,
  ) => LiftedBlock & Omit<Datapath, 'output'> & { readonly facts: readonly Fact[] },
): Design {
  const { streams } = plan;
  const { core, datapath: built } = datapathCore(
    { ...request, streams },
    (scope, { valid, lanes }) => {
      const datapath = build(scope, {
        valid,
        lanes: lanes.map((lane) => shiftLeft(lane, plan.inputShift)),
      });
      const words = datapath.output.lanes.map((word, lane) =>
        plan.output.limit ? word : narrow(word, at(streams.output.lanes, lane).range),
      );
      return {
        ...datapath,
        ...outputStage(
          scope,
          { ...datapath, output: { ...datapath.output, lanes: words } },
          plan.output,
          streams.output,
        ),
      };
    },
  );
  const lag = {
    label: 'Delay',
    value:
      built.delay > 0
        ? `result n is block n - ${built.delay} of the scheme`
        : 'none: result n is block n of the scheme',
  };
  return {
    ...core,
    streams: { ...streams, output: { ...streams.output, lag: built.delay } },
    model: (input) => plan.model(input, built.delay),
    facts: [...built.facts, ...plan.facts, lag],
  };
}
