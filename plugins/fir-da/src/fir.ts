import {
  branchRange,
  clocksPerJob,
  countPages,
  describePolyphase,
  filterCore,
  longestJob,
  pairBranches,
  polyphaseFilter,
  reloadedTaps,
  splitFilter,
  tapPages,
} from '@tapwright/blocks/fir';
import type { Engine, Polyphase } from '@tapwright/blocks/fir';
import { at, bitLength, plural, sumOf } from '@tapwright/core';
import type { Design, Request } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { daEngine } from './circuit/engine.js';
import { buildClocks, tableBuilder } from './circuit/table-builder.js';
import { beatsToReadEveryWord, claimedCounts, describePlans, streamsFor } from './claims.js';
import { forTarget } from './options.js';
import type { DaOptions } from './options.js';
import { requirePageable } from './plan/paged-row.js';
import { leavesOf, planDa } from './plan/plan.js';
import type { Paging, Plan } from './plan/types.js';

type FirRequest = Request<FirSpec, DaOptions>;

/** What it takes to turn the sums and differences of branches into outputs. */
const PAIRING_LUTS = 120;
/** From the last step of a job to its last read of a table in RAM. */
const READ_CLOCKS = 2;

function pagingOf(spec: FirSpec): Paging | undefined {
  const pages = countPages(spec);
  if (pages === 1) return undefined;
  return {
    pages,
    pageBits: bitLength(BigInt(pages - 1)),
    isWritable: spec.reloadFormat !== undefined,
  };
}

/** A plan for each turn, with mirrored branches in pairs if that is smaller. */
function planFilter(request: FirRequest, paging?: Paging): { split: Polyphase; plans: Plan[] } {
  const { spec, options } = request;
  const plain = splitFilter(spec);
  const clocksPerSample = clocksPerJob(plain, request.clocksPerSample);
  const mayPair = options.symmetry !== 'none' && options.preaddGrowth;
  const splits = [...new Set([plain, mayPair ? pairBranches(plain) : plain])];
  const candidates = splits.map((split) => {
    const plans = split.turns.map(({ branches }) =>
      planDa(branches, spec.input, { ...request, clocksPerSample }, paging),
    );
    return {
      split,
      plans,
      cost: (split.isPaired ? PAIRING_LUTS : 0) + sumOf(plans, ({ cost }) => cost),
    };
  });
  return candidates.reduce((best, other) => (other.cost < best.cost ? other : best));
}

/** The branches that one input completes are the rows of a matrix, whose columns are a delay line. */
export function daFilter(given: FirRequest): Design {
  const { spec, target } = given;
  const { channels } = spec;
  const paging = pagingOf(spec);
  if (paging) requirePageable(given.options, paging);
  const options = forTarget(given.options, target, paging);
  const { split, plans } = planFilter({ ...given, options }, paging);
  const leaves = plans.flatMap(({ rows }) => leavesOf(rows));
  const loadClocks = paging?.isWritable ? buildClocks(leaves) : 0;

  const request = { ...given, streams: streamsFor(plans, options, given.streams) };
  return filterCore(request, (scope, sample, controls) => {
    const useClocks =
      longestJob(split, channels, Math.max(...plans.map(({ clocks }) => clocks))) + READ_CLOCKS;
    const pages = tapPages(scope, spec, controls, { loadClocks, useClocks }, sample.channel);
    const writes = pages?.write && tableBuilder(scope, leaves, pages.write, reloadedTaps(spec));
    const engines = split.turns.map(({ branches }, turn): Engine => {
      const results = branches.map((branch, row) => ({
        name: split.outputs > 1 ? `branch${row}` : 'y_exact',
        range: branchRange(branch, spec),
      }));
      const tablePrefix = plans.length > 1 ? `engine${turn}_` : '';
      return daEngine(
        {
          plan: at(plans, turn),
          options,
          target,
          lanes: split.inputs,
          channels,
          writes,
          tablePrefix,
        },
        results,
      );
    });
    const loading = {
      label: 'Loading',
      value: `${plural(loadClocks, 'clock')} after each reload, while the filter runs on`,
    };
    return {
      ...polyphaseFilter(scope, sample, { split, engines, channels, target, pages }),
      counts: claimedCounts(plans, options),
      facts: [
        ...describePolyphase(split),
        ...describePlans(plans, options),
        ...(writes ? [loading] : []),
      ],
      randomBeats: beatsToReadEveryWord(plans) * split.outputs,
    };
  });
}
