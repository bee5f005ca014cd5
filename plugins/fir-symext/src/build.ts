import { resolveTerm } from '@tapwright/blocks/arithmetic';
import { flushTimer } from '@tapwright/blocks/storage';
import { datapathCore, outputStage } from '@tapwright/blocks/stream';
import { and, constant, InputError, narrow, or, PORTS, unsigned } from '@tapwright/core';
import type { Design, Request } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';
import { framer } from './framer.js';
import { MULTIPLIERS } from './multipliers.js';
import type { Filter, Workshop } from './workshop.js';

/** Every tap has an address table as long as the filter, so the control grows with the square. */
const MOST_TAPS = 256;

export type FrameRequest = Request<FirFrameSpec, { readonly multiplier: keyof typeof MULTIPLIERS }>;

function requireBuildable({ spec }: FrameRequest): void {
  const { length } = spec.taps.values;
  if (length <= MOST_TAPS) return;
  throw new InputError(
    `There are ${length} taps, but the most is ${MOST_TAPS} on frames. Pad the frames yourself, and use fir.`,
    'coeffs',
  );
}

/** Puts a structure between the framer and the output stage. */
export function frameCore(
  request: FrameRequest,
  structure: (workshop: Workshop) => Filter,
  slotsPerSample = 1,
): Design {
  const { spec, options, target, streams } = request;
  requireBuildable(request);
  const { core, datapath } = datapathCore(request, (outer, input) => {
    const control = outer.section('Start-up', {
      role: 'control',
      note: 'Storage has no reset. Empty slots fill it before the first frame is taken.',
    });
    const filling = control.declareWire('filling', unsigned(1));
    const frames = framer(outer, input, spec, slotsPerSample, filling);
    const multipliers = MULTIPLIERS[options.multiplier];
    const { total, fillSteps, counts, facts } = structure({
      scope: outer.enabledLike(frames.stepping),
      frames,
      spec,
      target,
      multipliers,
    });
    filling.drive(flushTimer(control, fillSteps));

    // The result stays in place until the next step, but is offered only once.
    const results = outer.section('Result flags', { role: 'control' });
    const { stage } = total;
    const valid = results.register('result_valid', and(frames.step, frames.kept(stage - 1)), {
      reset: 0n,
    });
    const nextIsLast = spec.decimate === 2 ? frames.last(stage - 1) : constant(0);
    const lanes = [narrow(resolveTerm(results, 'total', total), spec.exact)];
    const exact = {
      output: { valid, lanes, last: or(frames.last(stage), nextIsLast) },
      latency: 1 + stage + spec.phase,
    };
    const hasIdleSlots = slotsPerSample * spec.decimate > 1;
    return {
      ...outputStage(outer, exact, spec.output, streams.output),
      ready: frames.ready,
      clocksPerSample: slotsPerSample,
      sparseOutput: hasIdleSlots,
      // The first frame may have to wait for an even slot.
      flushClocks: fillSteps + Number(hasIdleSlots),
      counts: options.multiplier === 'dsp' ? counts : { multipliers: 0 },
      events: { [PORTS.unexpectedLast]: frames.fault },
      facts,
    };
  });
  return { ...core, facts: datapath.facts };
}
