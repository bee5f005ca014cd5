import {
  graphAdders,
  multiplyByConstants,
  resolveTerm,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { ShiftAddOptions, TimedTerm } from '@tapwright/blocks/arithmetic';
import { delayedTaps, filterCore, transposedChain } from '@tapwright/blocks/fir';
import { validPipeline } from '@tapwright/blocks/pipeline';
import type { Sample, SingleResult } from '@tapwright/blocks/stream';
import { constant, flagOf, InputError, plural } from '@tapwright/core';
import type { Design, Request, Scope } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';

const PRODUCTS_NOTE =
  'timesN is N times the input, up to sign. The adder that takes it settles that.';

function registeredInput(scope: Scope, { value }: Sample): TimedTerm {
  return timedTerm(scope.section('Input register').register('x', value), { stage: 1 });
}

/** One block makes every product of the newest sample, and a chain of adders delays and sums them. */
export function transposedForm(request: Request<FirSpec, ShiftAddOptions>): Design {
  const { spec, options } = request;
  const beyond = (['interpolate', 'decimate', 'channels', 'lanes'] as const).find(
    (key) => spec[key] > 1,
  );
  if (beyond) {
    throw new InputError(
      `${flagOf(beyond)} is ${spec[beyond]}, but --form transposed filters one sample of one channel at a time, at one rate. Use --form direct.`,
      'form',
    );
  }
  const taps = delayedTaps(spec);
  return filterCore(request, (scope, sample) => {
    const input = registeredInput(scope, sample);
    const block = scope.section('Multiplier block', { note: PRODUCTS_NOTE });
    const { products, stage, graph } = multiplyByConstants(block, input, taps, options);

    const validAt = validPipeline(scope, sample.valid);
    const [multiplying, joining] = [
      graphAdders(graph),
      taps.filter((tap) => tap !== 0n).length - 1,
    ];
    return {
      result: transposedChain(scope, products, validAt(stage)),
      valid: validAt(stage + 1),
      latency: stage + 1,
      counts: { multipliers: 0, tables: 0, adders: multiplying + joining },
      facts: [
        { label: 'Form', value: 'transposed' },
        {
          label: 'Adders',
          value: `${multiplying} for the constants, and ${joining} to join the taps`,
        },
      ],
    };
  });
}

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
