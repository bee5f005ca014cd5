import { shiftAddOptions } from '@tapwright/blocks/arithmetic';
import { FILTER_FEATURES, PAGE_FEATURES } from '@tapwright/blocks/fir';
import { singleResultCore } from '@tapwright/blocks/stream';
import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { cmul } from '@tapwright/kernels/arithmetic';
import { fir } from '@tapwright/kernels/fir';
import { z } from 'zod';
import { chainOfCells } from './dsp/chain.js';
import { laneCells } from './dsp/lanes/filter.js';
import { polyphaseCells } from './dsp/polyphase/filter.js';
import { cmulPresets, dspPresets, shiftAddPresets } from './presets.js';
import { directForm } from './shift-add/direct.js';
import { constantMultiplier, transposedForm } from './shift-add/transposed.js';

export const firShiftAdd = defineArchitecture({
  kernel: fir,
  name: 'shift-add',
  summary:
    'shared shifts and adds in place of multipliers, on digits when there are clocks to spare',
  options: shiftAddOptions.extend({
    form: z
      .enum(['direct', 'transposed'])
      .default('direct')
      .describe('direct has the narrowest adders. transposed has the shortest latency.'),
  }),
  features: FILTER_FEATURES,
  presets: shiftAddPresets,
  variants: [{ form: 'transposed' }, { pipeline: 'half' }],
  build: (request) => (request.options.form === 'direct' ? directForm : transposedForm)(request),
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
  features: [...FILTER_FEATURES, ...PAGE_FEATURES],
  presets: dspPresets,
  build(request) {
    const { spec, target, warn } = request;
    if (!target.dsp) {
      warn(
        `Yosys maps no DSP blocks for ${target.name}, so the multipliers become logic. --arch shift-add or da is smaller.`,
      );
    }
    if (spec.lanes > 1 || spec.outputLanes > 1) return laneCells(request);
    const isFixed = !spec.reloadFormat && spec.sets.length === 1;
    return isFixed && spec.interpolate === 1 && spec.decimate === 1
      ? chainOfCells(request)
      : polyphaseCells(request);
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
