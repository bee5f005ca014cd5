import { runEngine } from '@tapwright/blocks/fir';
import { outputStage, streamCore } from '@tapwright/blocks/stream';
import { at, constant } from '@tapwright/core';
import type { Design, Request } from '@tapwright/core';
import type { DotSpec } from '@tapwright/kernels/arithmetic';
import { daEngine } from './circuit/engine.js';
import { beatsToReadEveryWord, claimedCounts, describePlans, streamsFor } from './claims.js';
import { forTarget } from './options.js';
import type { DaOptions } from './options.js';
import { planDa } from './plan/plan.js';

/** Each row of the matrix is an inner product with the lanes of one beat. */
export function daDot(request: Request<DotSpec, DaOptions>): Design {
  const { spec, target } = request;
  const options = forTarget(request.options, target);
  const rows = spec.rows.map((row) => ({ sets: [row], pattern: row }));
  const plan = planDa(rows, spec.input, { ...request, options });
  const streams = streamsFor([plan], options, request.streams);
  const results = streams.output.lanes.map(({ name }, row) => ({
    name: `${name}_exact`,
    range: at(spec.exact, row),
  }));
  const engine = daEngine(
    { plan, options, target, lanes: streams.input.lanes.length, channels: 1 },
    results,
  );

  const core = streamCore({ ...request, streams }, (scope, input) => {
    const never = constant(0);
    const { ready, latency, resultsAt } = runEngine(scope, engine, {
      ...input,
      page: never,
      flushing: never,
      blocked: never,
    });
    const { valid, values } = resultsAt(latency);
    return {
      ...outputStage(
        scope,
        { output: { valid, lanes: values }, latency },
        spec.output,
        streams.output,
      ),
      ready,
      clocksPerSample: plan.clocks,
      sparseOutput: plan.clocks > 1,
      counts: claimedCounts([plan], options),
    };
  });
  return {
    ...core,
    facts: describePlans([plan], options),
    randomBeats: beatsToReadEveryWord([plan]),
  };
}
