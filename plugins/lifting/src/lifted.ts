import { InputError } from '@tapwright/core';
import type { Design, Request } from '@tapwright/core';
import { planLifting, waveletStreams } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet, WaveletSpec } from '@tapwright/kernels/wavelets';

/** Lets a circuit be built from the lifting steps of a wavelet. */
export function byLifting<Options>(
  build: (request: Request<LiftedWavelet, Options>) => Design,
): (request: Request<WaveletSpec, Options>) => Design {
  return (request) => {
    if (request.spec.mode === 'periodization') {
      throw InputError.referral(
        'The mode is periodization, but lifting builds mirror and zero. Set --mode, or leave out --arch.',
        'mode',
      );
    }
    const plan = planLifting(request.spec);
    const design = build({ ...request, spec: plan, streams: waveletStreams(plan) });
    return { ...design, facts: [...design.facts, ...plan.facts] };
  };
}
