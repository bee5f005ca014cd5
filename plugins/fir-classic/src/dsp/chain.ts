import { delayedTaps, filterCore, pairedTaps, singleTaps } from '@tapwright/blocks/fir';
import type { Design } from '@tapwright/core';
import { foldedFilter } from './folded.js';
import { Packing } from './packing.js';
import type { DspRequest } from './polyphase/program.js';
import { systolicFilter } from './systolic.js';

/**
 * For fixed taps at one rate. Cells work ahead on later outputs, so their sums never leave the DSP
 * blocks. To them, several channels are one signal under a filter whose taps lie that far apart.
 */
export function chainOfCells(request: DspRequest): Design {
  const { spec, options, target, clocksPerSample: mostClocks = 1 } = request;
  const { channels } = spec;
  const operands = (options.preadd ? pairedTaps : singleTaps)(delayedTaps(spec)).map((operand) => ({
    ...operand,
    first: operand.first * channels,
    second: operand.second && operand.second * channels,
  }));
  const preadds = operands.some(({ second, subtract }) => second !== undefined && !subtract);
  return filterCore(request, (scope, sample) => {
    const packing = new Packing(scope, target, spec.input, spec.taps.values, preadds);
    return mostClocks > 1 && operands.length > 1
      ? foldedFilter(scope, sample, { operands, mostClocks, target, packing })
      : systolicFilter(scope, sample, { operands, channels, target, packing });
  });
}
