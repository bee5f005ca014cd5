import { Adders, outputStage, resolveTerm, streamCore } from '@tapwright/blocks';
import { at, constant, narrow, shiftRange, shiftRight } from '@tapwright/core';
import type { Design, Format, OutputRule, Range, Request, Streams } from '@tapwright/core';
import type { Blueprint } from './circuit/datapath.js';
import { parallelProducts } from './circuit/parallel.js';
import { serialProducts } from './circuit/serial.js';
import { claimedCounts, describePlan } from './claims.js';
import { forTarget } from './options.js';
import type { DaOptions } from './options.js';
import { leavesOf, planDa, preadderCount } from './plan/plan.js';
import type { Plan } from './plan/types.js';

/** What the `fir` and `dot` kernels have in common: inner products with constants. */
export interface InnerProducts {
  readonly matrix: readonly (readonly bigint[])[];
  readonly source: Blueprint['source'];
  readonly input: Format;
  readonly exact: readonly Range[];
  readonly output: OutputRule;
}

export function buildDa(products: InnerProducts, request: Request<unknown, DaOptions>): Design {
  const { target } = request;
  const options = forTarget(request.options, target);
  const plan = planDa(products.matrix, products.input, { ...request, options });
  const needsHeadroom = preadderCount(plan) > 0 && !options.preaddGrowth;
  const streams = needsHeadroom ? withHalvedInput(request.streams) : request.streams;

  const core = streamCore({ ...request, streams }, (scope, input) => {
    const build = plan.clocks === 1 ? parallelProducts : serialProducts;
    const blueprint = { plan, options, target, source: products.source };
    const { rows, validAt, ...handshake } = build(scope, input, blueprint);

    const results = scope.section('Exact results');
    const waiting = new Adders(results, 'full');
    const latency = Math.max(...rows.map((row) => row?.stage ?? 0));
    const lanes = rows.map((row, index) => {
      if (!row) return constant(0);
      const name = `${at(streams.output.lanes, index).name}_exact`;
      const total = resolveTerm(results, name, waiting.delay(row, latency));
      const result = shiftRight(total, options.coding === 'obc' ? 1 : 0);
      return results.wire(name, narrow(result, at(products.exact, index)));
    });

    const exact = { output: { valid: validAt(latency), lanes }, latency };
    return {
      ...outputStage(scope, exact, products.output, streams.output),
      ...handshake,
      clocksPerSample: plan.clocks,
      counts: claimedCounts(plan, options),
    };
  });
  return { ...core, facts: describePlan(plan, options), randomBeats: beatsToReadEveryWord(plan) };
}

function withHalvedInput(streams: Streams): Streams {
  const lanes = streams.input.lanes.map((lane) => ({ ...lane, range: shiftRange(lane.range, -1) }));
  return { ...streams, input: { ...streams.input, lanes } };
}

/** Each plane of a random input is a random address. This many miss a word once in 1000 cores. */
function beatsToReadEveryWord({ rows, input }: Plan): number {
  const sizes = leavesOf(rows).map(({ weights }) => 2 ** Math.min(weights.length, 17));
  const words = sizes.reduce((all, size) => all + size, 0);
  return Math.ceil((Math.max(...sizes) * Math.log(1000 * words)) / Math.max(1, input.width - 1));
}
