import { pairedTaps, shiftAddOptions, singleResultCore, singleTaps } from '@tapwright/blocks';
import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { cmul, fir } from '@tapwright/kernels';
import { z } from 'zod';
import { foldedFilter } from './dsp/folded.js';
import { Packing } from './dsp/packing.js';
import { systolicFilter } from './dsp/systolic.js';
import { cmulPresets, dspPresets, shiftAddPresets } from './presets.js';
import { constantMultiplier, directForm, transposedForm } from './shift-add.js';

export const firShiftAdd = defineArchitecture({
  kernel: fir,
  name: 'shift-add',
  summary: 'shared shifts and adds in place of multipliers, at one sample a clock',
  options: shiftAddOptions.extend({
    form: z
      .enum(['direct', 'transposed'])
      .default('direct')
      .describe('direct has the narrowest adders. transposed has the shortest latency.'),
  }),
  presets: shiftAddPresets,
  variants: [{ form: 'transposed' }, { pipeline: 'half' }],
  build(request) {
    const { spec, options } = request;
    const form = options.form === 'direct' ? directForm : transposedForm;
    return singleResultCore(request, (scope, sample) =>
      form(scope, sample, spec.taps.values, options),
    );
  },
});

export const firDsp = defineArchitecture({
  kernel: fir,
  name: 'dsp',
  summary: 'a chain of multiply-add cells for DSP blocks, folded when there are clocks to spare',
  options: z.object({
    preadd: z
      .boolean()
      .default(true)
      .describe('Mirrored taps share a multiplier through a pre-adder.'),
  }),
  presets: dspPresets,
  build(request) {
    const { spec, options, target, clocksPerSample: mostClocks = 1, warn } = request;
    if (!target.dsp) {
      warn(
        `Yosys maps no DSP blocks for ${target.name}, so the multipliers become logic. --arch shift-add or da is smaller.`,
      );
    }
    const operands = (options.preadd ? pairedTaps : singleTaps)(spec.taps.values);
    const preadds = operands.some(({ second, subtract }) => second !== undefined && !subtract);
    return singleResultCore(request, (scope, sample) => {
      const packing = new Packing(scope, target, spec.input, spec.taps.values, preadds);
      return mostClocks > 1 && operands.length > 1
        ? foldedFilter(scope, sample, { operands, mostClocks, target, packing })
        : systolicFilter(scope, sample, operands, packing);
    });
  },
});

export const cmulShiftAdd = defineArchitecture({
  kernel: cmul,
  name: 'shift-add',
  summary: 'the fewest shifts and adds',
  options: shiftAddOptions,
  presets: cmulPresets,
  variants: [{ pipeline: 'half' }, { pipeline: 'none' }],
  build: (request) =>
    singleResultCore(request, (scope, sample) =>
      constantMultiplier(scope, sample, request.spec.constant, request.options),
    ),
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/fir-classic',
  architectures: [firShiftAdd, firDsp, cmulShiftAdd],
};
export default plugin;
