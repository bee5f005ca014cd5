import { areaOf, designCore, InputError, LIMITS, testVectors } from '@tapwright/core';
import type { Architecture, Core, Measurements, Values } from '@tapwright/core';
import { render, verilogModule } from '@tapwright/emit';
import pLimit from 'p-limit';
import { failedChecks, measure } from '../checking/measure.js';
import type { Services } from '../checking/measure.js';
import { isInShard } from '../shard.js';
import type { Shard } from '../shard.js';
import { architecturesFor, flagsOf, isWithin, mergedRefusal, openChanges } from './choose.js';
import type { HardBlockLimits } from './choose.js';
import { predictResources } from './predict.js';

/** One architecture with one set of options. */
export interface Point extends Partial<Pick<Measurements, 'resources' | 'placement'>> {
  readonly arch: string;
  /** What to add to the command line to build it. */
  readonly flags: string;
  /** Missing if it could not even be generated. */
  readonly clocksPerSample?: number;
  readonly latency?: number;
  /** LUTs, with hard blocks at their prices. Missing if it failed. */
  readonly area?: number;
  /** Whether no other point is as fast and smaller, or as small and faster. */
  readonly pareto: boolean;
  readonly failures: readonly string[];
  /** False if it was compared only with its own model. Missing if it failed. */
  readonly isVerified?: boolean;
}

export interface Sweep {
  readonly architectures: readonly Architecture[];
  /** The user's. Their `clocksPerSample` is the slowest rate to try. */
  readonly parameters: Values;
  readonly limits?: HardBlockLimits;
  /** How many points are measured at once. */
  readonly concurrency: number;
  readonly shard?: Shard;
  /** Hears each different warning once. */
  readonly warn?: (message: string) => void;
}

interface Candidate {
  readonly arch: string;
  readonly changes: Values;
  /** The core, or the fault that kept it from being built. */
  readonly outcome: Core | Error;
}

/** Verifies and synthesises every architecture and variant at doubling rates. Fastest first. */
export async function explore(sweep: Sweep, services: Services): Promise<Point[]> {
  services.progress?.('Designing the candidates');
  const candidates = candidatesOf(sweep).filter((_, position) => isInShard(position, sweep.shard));
  const warnings = candidates.flatMap(({ outcome }) =>
    outcome instanceof Error ? [] : outcome.warnings,
  );
  for (const warning of new Set(warnings)) sweep.warn?.(warning);

  let done = 0;
  const report = (): void =>
    services.progress?.(`Measuring: ${done} of ${candidates.length} points done`);
  report();
  const points = await pLimit(sweep.concurrency).map(candidates, async (candidate) => {
    const point = await measurePoint(candidate, { ...services, progress: undefined });
    done++;
    report();
    return point;
  });
  return withParetoFront(
    points.filter(({ resources }) => !resources || isWithin(resources, sweep.limits ?? {})),
  );
}

function candidatesOf({ architectures, parameters, limits = {} }: Sweep): Candidate[] {
  const refusals: InputError[] = [];
  const seen = new Set<string>();
  const candidates: Candidate[] = [];
  for (const architecture of architecturesFor(architectures, parameters)) {
    const { variants = [], contenders = [] } = architecture;
    for (const variant of [{}, ...openChanges([...contenders, ...variants], parameters)]) {
      for (const candidate of atEachRate(architecture, parameters, variant)) {
        const { outcome } = candidate;
        if (outcome instanceof InputError) {
          refusals.push(outcome);
        } else if (outcome instanceof Error) {
          candidates.push(candidate);
        } else if (isWithin(predictResources(outcome.circuit, outcome.target), limits)) {
          const text = verilogModule(outcome.circuit);
          if (!seen.has(text)) candidates.push(candidate);
          seen.add(text);
        }
      }
    }
  }
  if (candidates.length > 0) return candidates;
  if (refusals.length > 0) throw mergedRefusal(refusals);
  throw new InputError(
    'Every candidate is beyond --max-dsps or --max-block-rams. Raise the limit.',
  );
}

/** The core just as it was asked for. If there is none, the points say why. */
function coreAsAsked(architecture: Architecture, parameters: Values): Core | undefined {
  try {
    return designCore(architecture, parameters);
  } catch {
    return undefined;
  }
}

/** Doubles the clocks for as long as the architecture makes use of them. */
function* atEachRate(
  architecture: Architecture,
  parameters: Values,
  variant: Values,
): Generator<Candidate> {
  const asked = coreAsAsked(architecture, { ...parameters, ...variant });
  const given = parameters.clocksPerSample ?? asked?.sparedClocks ?? LIMITS.taps;
  const lanesOf = ({ streams }: Core): number => streams.output.lanes.length;
  // A bad value is tried as it is, so that it gets its error.
  const slowest = typeof given === 'number' ? given : 0;
  let previousRate: number | undefined;
  for (let doubled = 1; ; doubled *= 2) {
    const clocksPerSample = doubled < slowest ? doubled : given;
    const changes = { clocksPerSample, ...variant };
    let outcome: Core | Error;
    try {
      outcome = designCore(architecture, { ...parameters, ...changes });
    } catch (error) {
      outcome = error instanceof Error ? error : new Error(String(error));
    }
    // A rate that changes the output's lanes gives other ports, and so no core to compare.
    if (asked && !(outcome instanceof Error) && lanesOf(outcome) !== lanesOf(asked)) {
      if (doubled >= slowest || lanesOf(outcome) < lanesOf(asked)) return;
      continue;
    }
    const rate = outcome instanceof Error ? undefined : outcome.claims.clocksPerSample;
    if (rate !== undefined && rate === previousRate) return;
    previousRate = rate;
    yield { arch: architecture.name, changes, outcome };
    const isExhausted =
      outcome instanceof Error
        ? !(outcome instanceof InputError)
        : outcome.claims.clocksPerSample <= doubled / 2;
    if (isExhausted || doubled >= slowest) return;
  }
}

/** A point that fails in any way is reported, and takes no other with it. */
async function measurePoint(
  { arch, changes, outcome }: Candidate,
  services: Services,
): Promise<Point> {
  const point = { arch, flags: flagsOf({ arch, ...changes }).join(' '), pareto: false };
  if (outcome instanceof Error) return { ...point, failures: [outcome.message] };
  const { clocksPerSample, latency } = outcome.claims;
  try {
    const subject = {
      core: outcome,
      verilog: render(outcome).verilog,
      vectors: testVectors(outcome),
    };
    const measurements = await measure(subject, services);
    const { resources, placement } = measurements;
    const failures = failedChecks(measurements);
    const isVerified = failures.length === 0 ? measurements.accuracy?.isVerified : undefined;
    const area = resources && failures.length === 0 ? areaOf(resources) : undefined;
    return { ...point, clocksPerSample, latency, area, resources, placement, failures, isVerified };
  } catch (error) {
    return {
      ...point,
      clocksPerSample,
      latency,
      failures: [error instanceof Error ? error.message : String(error)],
    };
  }
}

function withParetoFront(points: readonly Point[]): Point[] {
  const order = ({ clocksPerSample = Infinity, area = Infinity, resources }: Point): number[] => [
    clocksPerSample,
    area,
    resources?.flipFlops ?? Infinity,
  ];
  const compare = (a: Point, b: Point): number =>
    order(a).reduce((verdict, value, index) => verdict || value - (order(b)[index] ?? 0) || 0, 0);
  let smallest = Infinity;
  return points.toSorted(compare).map((point) => {
    const pareto = (point.area ?? Infinity) < smallest;
    smallest = Math.min(smallest, point.area ?? Infinity);
    return { ...point, pareto };
  });
}
