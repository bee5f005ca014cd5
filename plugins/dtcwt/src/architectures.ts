import { defineArchitecture } from '@tapwright/core';
import { dtcwt, dtcwt2d, dtcwt3d } from '@tapwright/kernels/dtcwt';
import { withStage } from './design.js';
import {
  reducedOptions,
  sharing,
  splitLiftOptions,
  systolicOptions,
  tableOptions,
  zeroPadOptions,
} from './options.js';
import type { SplitLiftOptions } from './options.js';
import * as presets from './presets.js';
import { splitLiftStage } from './stages/lifting.js';
import { muxDaStage } from './stages/mux-da.js';
import { reducedStage, zeroPadStage } from './stages/parallel.js';
import { systolicStage } from './stages/systolic.js';

const splitLift = {
  name: 'split-lift',
  summary: 'lifting steps without multipliers, whose taps share their adders',
  build: withStage(splitLiftStage),
};

const reduced = {
  name: 'reduced',
  summary: 'filters of reduced order: two taps of one magnitude share a multiplier',
  variants: [{ form: 'direct' }],
  build: withStage(reducedStage),
};

const muxDa = {
  name: 'mux-da',
  summary: 'bit-serial distributed arithmetic, with one table for two filters',
  build: withStage(muxDaStage),
};

const zeroPad = {
  name: 'zero-pad',
  summary: 'filters of wired shifts and adders',
  build: withStage(zeroPadStage),
};

const systolic = {
  name: 'systolic',
  summary: 'a systolic array of two by two elements, each with a sum of its own',
  variants: [{ element: 'mux-da' }],
  build: withStage(systolicStage),
};

export const dtcwtSplitLift = defineArchitecture({
  ...splitLift,
  kernel: dtcwt,
  options: splitLiftOptions,
  presets: presets.splitLiftPresets,
});

export const dtcwtReduced = defineArchitecture({
  ...reduced,
  kernel: dtcwt,
  options: reducedOptions,
  presets: presets.reducedPresets,
});

export const dtcwtMuxDa = defineArchitecture({
  ...muxDa,
  kernel: dtcwt,
  options: tableOptions,
  presets: presets.muxDaPresets,
});

export const dtcwtZeroPad = defineArchitecture({
  ...zeroPad,
  kernel: dtcwt,
  options: zeroPadOptions,
  presets: presets.zeroPadPresets,
});

export const dtcwtSystolic = defineArchitecture({
  ...systolic,
  kernel: dtcwt,
  options: systolicOptions,
  presets: presets.systolicPresets,
});

export const dtcwt2dSplitLift = defineArchitecture({
  ...splitLift,
  kernel: dtcwt2d,
  options: splitLiftOptions.extend(sharing),
  presets: presets.splitLiftImagePresets,
});

export const dtcwt2dReduced = defineArchitecture({
  ...reduced,
  kernel: dtcwt2d,
  options: reducedOptions.extend(sharing),
  presets: presets.reducedImagePresets,
});

export const dtcwt2dMuxDa = defineArchitecture({
  ...muxDa,
  kernel: dtcwt2d,
  options: tableOptions.extend(sharing),
  presets: presets.muxDaImagePresets,
});

export const dtcwt2dZeroPad = defineArchitecture({
  ...zeroPad,
  kernel: dtcwt2d,
  options: zeroPadOptions.extend(sharing),
  presets: presets.zeroPadImagePresets,
});

export const dtcwt2dSystolic = defineArchitecture({
  ...systolic,
  kernel: dtcwt2d,
  options: systolicOptions.extend(sharing),
  presets: presets.systolicImagePresets,
});

export const dtcwt3dSplitLift = defineArchitecture({
  ...splitLift,
  kernel: dtcwt3d,
  options: splitLiftOptions.omit({ factorisation: true }).extend(sharing),
  presets: presets.volumePresets,
  build: withStage((options: Omit<SplitLiftOptions, 'factorisation'>) =>
    splitLiftStage({ ...options, factorisation: 'stable' }),
  ),
});
