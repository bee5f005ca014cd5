import { outputStage, streamCore } from '@tapwright/blocks/stream';
import type { Design, Request } from '@tapwright/core';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import { describeStyle, styleOf } from '../arithmetic.js';
import type { ArithmeticOptions } from '../options.js';
import { analyseStream } from './forward.js';
import { synthesiseStream } from './inverse.js';

export function endlessCore(request: Request<LiftedWavelet, ArithmeticOptions>): Design {
  const { spec, streams } = request;
  const style = styleOf(request);
  const core = streamCore(request, (scope, input) =>
    spec.isInverse
      ? outputStage(scope, synthesiseStream(scope, input, spec, style), spec.output, streams.output)
      : analyseStream(scope, input, spec, style),
  );
  return {
    ...core,
    facts: [
      { label: 'Form', value: 'the lifting steps of each level, unrolled' },
      describeStyle(style),
    ],
  };
}
