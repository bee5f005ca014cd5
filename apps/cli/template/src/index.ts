import { outputStage, streamCore } from '@tapwright/blocks/stream';
import { add, at, constant, defineArchitecture, multiply, narrow } from '@tapwright/core';
import type { Plugin, Scope, Signal } from '@tapwright/core';
import { fir } from '@tapwright/kernels/fir';
import { z } from 'zod';

/** Every tap multiplies the newest sample, and the sums wait in a chain of registers. */
function transposedChain(scope: Scope, sample: Signal, taps: readonly bigint[]): Signal {
  let later: Signal | undefined;
  for (const [k, tap] of [...taps.entries()].reverse()) {
    const product = tap === 0n ? constant(0) : multiply(sample, constant(tap));
    later = scope.register(`sum${k}`, later ? add(later, product) : product, { reset: 0n });
  }
  return later ?? constant(0);
}

export const architecture = defineArchitecture({
  kernel: fir,
  name: 'my-fir',
  summary: 'a multiplier for each tap, in transposed form',
  options: z.object({
    inputRegister: z.boolean().default(true).describe('Registers the input, for a faster clock.'),
  }),
  presets: [
    {
      name: 'my-fir-smooth',
      summary: 'A five-tap smoothing filter',
      parameters: { coeffs: [3, 11, 17, 11, 3], width: 8 },
    },
  ],
  variants: [{ inputRegister: false }],

  build(request) {
    const { spec, options, streams } = request;
    const taps = spec.taps.values;
    const core = streamCore(request, (scope, input) => {
      let [sample, valid] = [at(input.lanes, 0), input.valid];
      if (options.inputRegister) {
        const front = scope.section('Input register');
        sample = front.register('x', sample);
        valid = front.register('x_valid', valid, { reset: 0n });
      }

      const chain = scope.section('Multipliers and sums');
      const total = transposedChain(chain.when('step', valid), sample, taps);
      const output = {
        valid: chain.register('sum_valid', valid, { reset: 0n }),
        lanes: [narrow(total, spec.exact)],
      };
      const latency = options.inputRegister ? 2 : 1;
      return {
        ...outputStage(scope, { output, latency }, spec.output, streams.output),
        counts: { multipliers: taps.filter((tap) => tap !== 0n).length },
      };
    });
    return { ...core, facts: [{ label: 'Form', value: 'transposed' }] };
  },
});

const plugin: Plugin = {
  contract: 2,
  name: 'tapwright-plugin-my-fir',
  architectures: [architecture],
};
export default plugin;
