import {
  graphAdders,
  lsbFirst,
  resolveTerm,
  sumOfProducts,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { AdderGraph, ShiftAddOptions, TimedTerm } from '@tapwright/blocks/arithmetic';
import {
  branchesOf,
  clocksPerJob,
  countProducts,
  describePolyphase,
  digitLine,
  filterCore,
  pairBranches,
  pairedTaps,
  planDigitLine,
  planLine,
  polyphaseFilter,
  preadded,
  splitFilter,
  wordLine,
} from '@tapwright/blocks/fir';
import type { Engine, Operand, Polyphase, Taps } from '@tapwright/blocks/fir';
import {
  and,
  at,
  bit,
  concat,
  plural,
  signed,
  signedWidth,
  sumOf,
  times,
  wrap,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';

type DirectRequest = Request<FirSpec, ShiftAddOptions>;

/** The adders of a product, besides that which joins it to the others. */
const GRAPH_ADDERS_PER_PRODUCT = 1;
const LUTS = { sequencer: 12, pairing: 120 } as const;

interface Plan {
  readonly split: Polyphase;
  /** The digits of a sample, each of which takes a clock. */
  readonly digits: number;
}

/** Branches share the pre-adder of a pair that they both have. */
function countPreadders(operands: readonly Operand[]): number {
  return new Set(operands.filter(({ second }) => second).map(({ name }) => name)).size;
}

/** In LUTs, and only what folding and pairing change. */
function roughCost({ spec }: DirectRequest, { split, digits }: Plan): number {
  const { width } = spec.input;
  const branches = branchesOf(split);
  const weightWidth = signedWidth(spec.taps.values);
  const products = countProducts(branches);
  const preadders = countPreadders(branches.flatMap(({ pattern }) => pairedTaps(pattern)));
  const digitBits = Math.ceil(width / digits) + Number(digits > 1);
  const networks =
    products * (1 + GRAPH_ADDERS_PER_PRODUCT) * (digitBits + weightWidth / 2) +
    preadders * digitBits;
  const pairing = split.isPaired ? LUTS.pairing : 0;
  if (digits === 1) return networks + pairing;
  const taps = (spec.taps.values.length * split.turns.length) / split.outputs;
  const lines =
    split.turns.length * (Math.min(split.inputs, taps) * width + LUTS.sequencer) +
    (taps * digitBits) / 2;
  return networks + pairing + lines + branches.length * (weightWidth + digitBits);
}

function planDirect(request: DirectRequest): Plan {
  const { spec } = request;
  const plain = splitFilter(spec);
  const mostDigits = Math.min(spec.input.width, clocksPerJob(plain, request.clocksPerSample));
  const plans = [...new Set([plain, pairBranches(plain)])].flatMap((split) =>
    times(mostDigits, (fewer) => ({ split, digits: fewer + 1 })),
  );
  const costs = plans.map((plan) => roughCost(request, plan));
  return at(plans, costs.indexOf(Math.min(...costs)));
}

/** Pre-adders that the branches share, and a network for each that multiplies and sums. */
function networks(
  scope: Scope,
  branches: readonly (readonly Operand[])[],
  samples: Taps,
  options: ShiftAddOptions,
  finish: (site: Scope, total: TimedTerm, graph: AdderGraph) => TimedTerm,
): (TimedTerm | undefined)[] {
  const shared = [...new Map(branches.flat().map((operand) => [operand.name, operand])).values()];
  const terms = preadded(
    scope,
    shared,
    (age) => timedTerm(samples(age), { stage: 1 }),
    options.pipeline,
  );
  const termOf = new Map(shared.map(({ name }, index) => [name, at(terms, index)]));
  return branches.map((operands, index) => {
    if (operands.length === 0) return undefined;
    const site = branches.length > 1 ? scope.within(`branch${index}`) : scope;
    const network = site.section('Sum of products', {
      note: 'forN sums all that is to be multiplied by N, up to sign. It then joins the sums that N is made of.',
    });
    const inputs = operands.map(({ name }) => termOf.get(name) as TimedTerm);
    const { total, graph } = sumOfProducts(
      network,
      inputs,
      operands.map(({ weight }) => weight),
      options,
    );
    return finish(network, total, graph);
  });
}

function agesOf(branches: readonly (readonly Operand[])[]): number[] {
  return branches.flat().flatMap(({ first, second = first }) => [first, second]);
}

function wordEngine(
  request: DirectRequest,
  { split }: Plan,
  branches: Operand[][],
  graphs: AdderGraph[],
): Engine {
  const { spec, target, options } = request;
  const line = planLine({
    ages: agesOf(branches),
    lanes: split.inputs,
    spacing: spec.channels,
    target,
  });
  return {
    clocks: 1,
    flushClocks: line.flushClocks,
    build(scope, { lanes, taken, flushing }) {
      const samples = wordLine(scope, line, lanes, { shifts: taken, flushing });
      return networks(scope, branches, samples, options, (network, total, graph) => {
        graphs.push(graph);
        return timedTerm(network.named('total', resolveTerm(network, 'total', total)), {
          stage: total.stage,
        });
      });
    },
  };
}

/** The networks take a digit of each sample on a clock, and accumulators put the digits' sums together. */
function digitEngine(
  request: DirectRequest,
  { split, digits }: Plan,
  branches: Operand[][],
  graphs: AdderGraph[],
): Engine {
  const { spec, target, options } = request;
  const digitBits = Math.ceil(spec.input.width / digits);
  const ages = agesOf(branches);
  const line = planDigitLine(
    { digits, digitBits, order: 'lsb' },
    { ages, lanes: split.inputs, channels: spec.channels, target },
  );
  return {
    clocks: digits,
    flushClocks: line.flushClocks,
    build(scope, job) {
      const steps = job.steps as NonNullable<typeof job.steps>;
      const unsigned = digitLine(scope, line, job, steps);
      const signs = scope.section('Signs', {
        note: 'Only the last digit of a sample can be negative.',
      });
      const withSign = (age: number): Signal => {
        const sign = and(bit(unsigned(age), digitBits - 1), steps.last(1));
        return signs.wire(`digit${age}`, concat([unsigned(age), wrap(sign, signed(1))]));
      };
      const samples = spec.input.signed ? withSign : unsigned;
      return networks(
        scope,
        branches,
        samples,
        options,
        (network, { shift, stage, ...addend }, graph) => {
          graphs.push(graph);
          const accumulator = network.section('Accumulator');
          const total = lsbFirst(accumulator, {
            addend,
            planes: digitBits,
            clocks: digits,
            offset: 0n,
            restart: steps.restart(stage),
          });
          const whole = accumulator.wire(
            'total',
            resolveTerm(accumulator, 'total', { ...total, shift }),
          );
          return timedTerm(whole, { stage: stage + digits - 1 });
        },
      );
    },
  };
}

/** A delay line, pre-adders, and networks that multiply and sum. Its adders are the narrowest. */
export function directForm(request: DirectRequest): Design {
  const { spec, target } = request;
  const plan = planDirect(request);
  const { split, digits } = plan;
  const graphs: AdderGraph[] = [];
  const operands = split.turns.map(({ branches }) =>
    branches.map(({ pattern }) => pairedTaps(pattern)),
  );
  const engines = operands.map((branches) =>
    (digits > 1 ? digitEngine : wordEngine)(request, plan, branches, graphs),
  );

  return filterCore(request, (scope, sample) => {
    const filter = polyphaseFilter(scope, sample, {
      split,
      engines,
      channels: spec.channels,
      target,
    });
    const multiplying = sumOf(graphs, graphAdders);
    const preadders = sumOf(operands, (turn) => countPreadders(turn.flat()));
    const joining = preadders + operands.flat(2).length - (digits > 1 ? 0 : graphs.length);
    const folding = `, on ${digits} digits of ${plural(Math.ceil(spec.input.width / digits), 'bit')} in turn`;
    return {
      ...filter,
      counts: { multipliers: 0, tables: 0, adders: multiplying + joining },
      facts: [
        { label: 'Form', value: `direct${digits > 1 ? folding : ''}` },
        ...describePolyphase(split),
        {
          label: 'Adders',
          value: `${multiplying} for the constants, and ${joining} to join the taps`,
        },
      ],
    };
  });
}
