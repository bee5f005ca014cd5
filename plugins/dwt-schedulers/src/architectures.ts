import { defineArchitecture } from '@tapwright/core';
import { dwt, dwt2d } from '@tapwright/kernels/wavelets';
import { eicImage } from './eic/image.js';
import { eicSignal } from './eic/signal.js';
import { latticeCore } from './lattice/core.js';
import {
  eicOptions,
  latticeOptions,
  periodicOptions,
  pipe2Options,
  rpaOptions,
} from './options.js';
import { peRpaCore } from './periodic/pe-rpa.js';
import { pipe2Core } from './periodic/pipe2.js';
import {
  eicPresets,
  imagePresets,
  latticePresets,
  peRpaPresets,
  pipe2Presets,
  rpaPresets,
} from './presets.js';
import { rpaCore } from './rpa.js';

export const dwtRpa = defineArchitecture({
  kernel: dwt,
  name: 'rpa',
  summary: 'the recursive pyramid: one pair of filters for all the levels of an endless stream',
  options: rpaOptions,
  presets: rpaPresets,
  variants: [{ form: 'systolic' }, { form: 'parallel' }, { form: 'single-filter' }],
  build: rpaCore,
});

export const dwtPeRpa = defineArchitecture({
  kernel: dwt,
  name: 'pe-rpa',
  summary:
    'the recursive pyramid on periodic frames, with one systolic array, at two clocks a sample',
  options: periodicOptions,
  presets: peRpaPresets,
  build: peRpaCore,
});

export const dwtPipe2 = defineArchitecture({
  kernel: dwt,
  name: 'pipe2',
  summary: 'one stage for level 1 and one for all others, on periodic frames at one sample a clock',
  options: pipe2Options,
  presets: pipe2Presets,
  variants: [{ mapping: 'per-level' }],
  contenders: [{ mapping: 'per-level' }],
  build: pipe2Core,
});

export const dwtEic = defineArchitecture({
  kernel: dwt,
  name: 'eic',
  summary:
    'microcode on one or two multipliers, for symmetric filters of any length on mirrored frames',
  options: eicOptions,
  features: ['variableLength'],
  presets: eicPresets,
  variants: [{ lanes: 1 }],
  build: eicSignal,
});

export const dwtLattice = defineArchitecture({
  kernel: dwt,
  name: 'lattice',
  summary: 'one orthogonal lattice for all the levels of an endless stream, at one sample a clock',
  options: latticeOptions,
  presets: latticePresets,
  variants: [{ stages: 0 }],
  build: latticeCore,
});

export const dwt2dEic = defineArchitecture({
  kernel: dwt2d,
  name: 'eic',
  summary: 'the microcoded datapath on a frame store, line after line',
  options: eicOptions,
  presets: imagePresets,
  variants: [{ lanes: 1 }],
  isLastResort: true,
  build: eicImage,
});
