import { FILTER_FEATURES, PAGE_FEATURES } from '@tapwright/blocks/fir';
import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { dot } from '@tapwright/kernels/arithmetic';
import { fir } from '@tapwright/kernels/fir';
import { daDot } from './dot.js';
import { daFilter } from './fir.js';
import { daOptions } from './options.js';
import { dotPresets, firPresets } from './presets.js';

export { balanceWires } from './plan/wiring.js';
export type { WireBudget } from './plan/wiring.js';

const summary = 'distributed arithmetic, with tables of summed coefficients and no multiplier';

const variants = [{ tree: 'binary' }, { symmetry: 'none' }];

export const firDa = defineArchitecture({
  kernel: fir,
  name: 'da',
  summary,
  options: daOptions,
  presets: firPresets,
  variants,
  features: [...FILTER_FEATURES, ...PAGE_FEATURES],
  build: daFilter,
});

export const dotDa = defineArchitecture({
  kernel: dot,
  name: 'da',
  summary,
  options: daOptions,
  presets: dotPresets,
  variants,
  build: daDot,
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/fir-da',
  architectures: [firDa, dotDa],
};
export default plugin;
