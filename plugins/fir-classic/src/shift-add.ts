import {
  delayChain,
  graphAdders,
  multiplyByConstants,
  pairedTaps,
  preadded,
  resolveTerm,
  sampleHistory,
  sumOfProducts,
  timedTerm,
} from '@tapwright/blocks';
import type { AdderGraph, Delayed, ShiftAddOptions, TimedTerm } from '@tapwright/blocks';
import { at, constant, nonZeroSpan, plural, sum } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import type { Arithmetic, Sample } from './single-result.js';

type Form = (
  scope: Scope,
  sample: Sample,
  taps: readonly bigint[],
  options: ShiftAddOptions,
) => Arithmetic;

function validPipeline(scope: Scope, { valid }: Sample): Delayed {
  return delayChain(scope.section('Valid pipeline', { role: 'control' }), 'valid', valid, {
    reset: 0n,
  });
}

/** Both forms take one adder to join each tap to the others, besides those of the graph. */
function filterCosts(
  form: string,
  graph: AdderGraph,
  taps: readonly bigint[],
): Pick<Arithmetic, 'counts' | 'facts'> {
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
    valid: validPipeline(scope, sample)(total.stage),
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

  const validAt = validPipeline(scope, sample);
  const chain = scope
    .section('Adder chain', { note: 'partialK is the sum from tap K on, up to sign and shift.' })
    .when('shift', validAt(stage));
  const { last } = nonZeroSpan(taps);
  let partial: TimedTerm | undefined;
  for (let tap = last; tap >= 0; tap--) {
    const terms = [partial, products[tap]].filter((term) => term !== undefined);
    const shift = Math.min(...terms.map((term) => term.shift));
    // The sum stays negated only for as long as all its terms are.
    const negate = terms.every((term) => term.negate === true);
    const value = sum(
      terms
        .map((term) => ({
          signal: term.signal,
          shift: term.shift - shift,
          negate: term.negate !== negate,
        }))
        .sort((a, b) => Number(a.negate) - Number(b.negate)),
    );
    partial = timedTerm(chain.register(`partial${tap}`, value, { reset: 0n }), { shift, negate });
  }
  return {
    result: resolveTerm(chain, 'total', partial as TimedTerm),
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
): Arithmetic {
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
    valid: validPipeline(scope, sample)(stage),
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
