import {
  graphAdders,
  multiplyByConstants,
  pairedTaps,
  preadded,
  resolveTerm,
  sampleHistory,
  sumOfProducts,
  timedTerm,
  transposedChain,
  validPipeline,
} from '@tapwright/blocks';
import type {
  AdderGraph,
  Sample,
  ShiftAddOptions,
  SingleResult,
  TimedTerm,
} from '@tapwright/blocks';
import { at, constant, nonZeroSpan, plural } from '@tapwright/core';
import type { Scope } from '@tapwright/core';

type Form = (
  scope: Scope,
  sample: Sample,
  taps: readonly bigint[],
  options: ShiftAddOptions,
) => SingleResult;

/** Both forms take one adder to join each tap to the others, besides those of the graph. */
function filterCosts(
  form: string,
  graph: AdderGraph,
  taps: readonly bigint[],
): Pick<SingleResult, 'counts' | 'facts'> {
  const [multiplying, joining] = [graphAdders(graph), taps.filter((tap) => tap !== 0n).length - 1];
  return {
    counts: { multipliers: 0, tables: 0, adders: multiplying + joining },
    facts: [
      { label: 'Form', value: form },
      {
        label: 'Adders',
        value: `${multiplying} for the constants, and ${joining} to join the taps`,
      },
    ],
  };
}

/** A delay line, pre-adders, and one network that multiplies and sums. Its adders are the narrowest. */
export const directForm: Form = (scope, sample, taps, options) => {
  const line = scope.section('Delay line').when('shift', sample.valid);
  const history = sampleHistory(line, 'x', sample.value, nonZeroSpan(taps).last + 1);
  const tap = (age: number): TimedTerm => timedTerm(at(history, age), { stage: 1 });

  const operands = pairedTaps(taps);
  const inputs = preadded(scope, operands, tap, options.pipeline);

  const network = scope.section('Sum of products', {
    note: 'forN sums all that is to be multiplied by N, up to sign. It then joins the sums that N is made of.',
  });
  const weights = operands.map(({ weight }) => weight);
  const { total, graph } = sumOfProducts(network, inputs, weights, options);
  return {
    result: resolveTerm(network, 'total', total),
    latency: total.stage,
    ...filterCosts('direct', graph, taps),
  };
};

const PRODUCTS_NOTE =
  'timesN is N times the input, up to sign. The adder that takes it settles that.';

function registeredInput(scope: Scope, { value }: Sample): TimedTerm {
  return timedTerm(scope.section('Input register').register('x', value), { stage: 1 });
}

/** One block makes every product of the newest sample, and a chain of adders delays and sums them. */
export const transposedForm: Form = (scope, sample, taps, options) => {
  const input = registeredInput(scope, sample);
  const block = scope.section('Multiplier block', { note: PRODUCTS_NOTE });
  const { products, stage, graph } = multiplyByConstants(block, input, taps, options);

  const validAt = validPipeline(scope, sample.valid);
  return {
    result: transposedChain(scope, products, validAt(stage)),
    valid: validAt(stage + 1),
    latency: stage + 1,
    ...filterCosts('transposed', graph, taps),
  };
};

/** The multiplier block alone, for one constant. */
export function constantMultiplier(
  scope: Scope,
  sample: Sample,
  factor: bigint,
  options: ShiftAddOptions,
): SingleResult {
  const input = registeredInput(scope, sample);
  const block = scope.section('Shifts and adds', { note: PRODUCTS_NOTE });
  const { products, stage, graph } = multiplyByConstants(block, input, [factor], {
    ...options,
    positive: true,
  });
  const [product] = products;
  const adders = graphAdders(graph);
  return {
    result: product ? resolveTerm(block, 'product', product) : constant(0),
    latency: stage,
    counts: { multipliers: 0, tables: 0, adders },
    facts: [
      {
        label: 'Made of',
        value: plural(adders, 'adder') + (product?.negate ? ' and a negation' : ''),
      },
    ],
  };
}
