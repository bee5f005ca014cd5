import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { fir2d } from '@tapwright/kernels/fir2d';
import { buildMult } from './mult/build.js';
import { buildMuxDa } from './mux-da/build.js';
import { multOptions, muxDaOptions } from './options.js';
import { multPresets, muxDaPresets } from './presets.js';

export const fir2dMuxDa = defineArchitecture({
  kernel: fir2d,
  name: 'mux-da',
  summary: 'distributed arithmetic in which coefficient bits pick among sums of pixels',
  options: muxDaOptions,
  features: ['reload'],
  presets: muxDaPresets,
  variants: [{ groupSize: 3 }, { groupSize: 4 }, { pipeline: 'half' }],
  contenders: [{ groupSize: 3 }],
  build: buildMuxDa,
});

const CHEAPER_IF_FIXED = [
  { multiplier: 'shift-add' },
  { separable: true },
  { separable: true, multiplier: 'shift-add' },
];

export const fir2dMult = defineArchitecture({
  kernel: fir2d,
  name: 'mult',
  summary: 'a product for each tap, or for each tap of a column filter and a row filter',
  options: multOptions,
  features: ['reload'],
  presets: multPresets,
  variants: CHEAPER_IF_FIXED,
  contenders: CHEAPER_IF_FIXED,
  build: buildMult,
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/fir2d-da',
  architectures: [fir2dMuxDa, fir2dMult],
};
export default plugin;
