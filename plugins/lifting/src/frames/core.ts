import { frameInput, outputStage, streamCore } from '@tapwright/blocks/stream';
import type { TimedStage } from '@tapwright/blocks/stream';
import { and, countParts, InputError, plural, shiftLeft } from '@tapwright/core';
import type { Design, Request, Size } from '@tapwright/core';
import { liftingModel, offsetOf } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import { describeStyle, styleOf } from '../arithmetic.js';
import type { ArithmeticOptions } from '../options.js';
import { analyseFrames } from './forward.js';
import { synthesiseFrames } from './inverse.js';

type WaveletRequest = Request<LiftedWavelet, ArithmeticOptions>;

/** A chain of stages that never refuse a word, so a frame follows the last without a gap. */
export function frameCore(request: WaveletRequest, size: Size): Design {
  const { spec, streams } = request;
  const style = styleOf(request);
  const core = streamCore(request, (scope, stage) => {
    const frame = frameInput(scope, stage, size);
    const input = { ...frame, size, clockOf: (index: number): number => index + 1, clocks: 0 };
    const inverse = (): TimedStage => {
      const { valid, value, x, y, clockOf } = synthesiseFrames(scope, input, spec, style);
      return outputStage(
        scope,
        { output: { valid, lanes: [value], last: and(x.isLast, y.isLast) }, latency: clockOf(0) },
        spec.output,
        streams.output,
      );
    };
    const results = spec.isInverse
      ? inverse()
      : analyseFrames(
          scope,
          { ...input, value: shiftLeft(frame.value, spec.inputShift) },
          spec,
          style,
        );
    return {
      ...results,
      ready: frame.ready,
      events: frame.events,
      busyClocks: frame.busyClocks,
      pauseClocks: 0,
    };
  });

  const wordsIn = (role: string): number =>
    countParts(core.circuit, (section) => section.role === role).memoryWords;
  const storage = [
    ...(wordsIn('datapath') > 0 ? [`${plural(wordsIn('datapath'), 'word')} of line buffers`] : []),
    ...(wordsIn('interface') > 0
      ? [`${plural(wordsIn('interface'), 'word')} of queues between the levels`]
      : []),
  ];
  return {
    ...core,
    model: (input) => liftingModel(spec, input, 'tap'),
    facts: [
      { label: 'Form', value: 'a pipeline of lifting steps for each level, without a frame store' },
      describeStyle(style),
      ...(storage.length > 0 ? [{ label: 'Storage', value: storage.join(', and ') }] : []),
    ],
  };
}

export function lineCore(request: WaveletRequest): Design {
  const { levels, bank, size } = request.spec;
  const steps = levels.flatMap(({ passes }) => passes.flatMap((pass) => pass.steps));
  const reach = Math.max(
    ...steps.flatMap((step) => step.taps.map((tap) => Math.abs(offsetOf(step, tap)))),
  );
  if (reach > 1) {
    throw new InputError(
      `A lifting step of the wavelet ${bank.name} reaches ${reach} rows away, but line has a buffer only for the next. Use 5/3, 9/7, haar, bior2.2, bior4.4, rbio2.2 or rbio4.4.`,
      'wavelet',
    );
  }
  return frameCore(request, size as Size);
}
