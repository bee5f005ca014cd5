import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { modadd, modmul, mul } from '@tapwright/kernels/arithmetic';
import { biquad } from '@tapwright/kernels/biquad';
import { fir } from '@tapwright/kernels/fir';
import { z } from 'zod';
import { biquadCascade } from './biquad/cascade.js';
import { oneTableCascade } from './biquad/one-table.js';
import { dcmFilter } from './dcm/filter.js';
import { dcmOptions } from './dcm/options.js';
import { dualmodMultiplier, dualmodOptions } from './modular/dualmod.js';
import {
  adderOptions,
  loopFreeAdder,
  loopFreeMultiplier,
  multiplierOptions,
} from './modular/loopfree.js';
import { oddlogMultiplier, oddlogOptions } from './modular/oddlog.js';
import * as presets from './presets.js';
import { rnsFilter, rnsOptions } from './residues/filter.js';

export const firDcm = defineArchitecture({
  kernel: fir,
  name: 'dcm',
  summary: 'digit convolution modules, side by side or in turn, with taps that can change',
  options: dcmOptions,
  features: ['coeffSets', 'reload'],
  presets: presets.dcmPresets,
  build: dcmFilter,
});

export const firRns = defineArchitecture({
  kernel: fir,
  name: 'rns',
  summary: 'independent channels of residues, between two converters',
  options: rnsOptions,
  presets: presets.rnsPresets,
  isLastResort: true,
  build: rnsFilter,
});

const sharingOptions = z.object({
  sharing: z.int().min(1).max(16).optional().meta({
    description:
      'The sections that take turns on one set of tables. By default, what makes the core smallest.',
    placeholder: 'N',
  }),
});

export const biquadDcm = defineArchitecture({
  kernel: biquad,
  name: 'dcm',
  summary: 'a pair of digit convolution modules, for the inputs and for the feedback',
  options: sharingOptions.extend({
    digitBits: z
      .int()
      .min(1)
      .max(5)
      .default(2)
      .meta({ description: 'The bits of a digit of the data.', placeholder: 'BITS' }),
    joint: z.boolean().default(false).describe('One table serves both halves of a pair.'),
  }),
  presets: presets.biquadDcmPresets,
  build: (request) => biquadCascade(request, request.options),
});

export const biquadDa = defineArchitecture({
  kernel: biquad,
  name: 'da',
  summary: 'distributed arithmetic: a bit of each of the five words addresses a table',
  options: sharingOptions,
  presets: presets.biquadDaPresets,
  build: (request) => biquadCascade(request, { ...request.options, digitBits: 1, joint: true }),
});

export const biquadTable = defineArchitecture({
  kernel: biquad,
  name: 'table',
  summary: 'each section as one table of its results, for tiny widths',
  options: z.object({
    minimise: z.boolean().default(true).describe('Merges the states that no input can tell apart.'),
  }),
  presets: presets.biquadTablePresets,
  variants: [{ minimise: false }],
  build: oneTableCascade,
});

export const mulDualmod = defineArchitecture({
  kernel: mul,
  name: 'dualmod',
  summary: 'the product from its residues modulo 2^N and 2^N - 1',
  options: dualmodOptions,
  presets: presets.dualmodPresets,
  build: dualmodMultiplier,
});

export const modaddLoopfree = defineArchitecture({
  kernel: modadd,
  name: 'loopfree',
  summary: 'a table for each bit of the sum, with no carry between them',
  options: adderOptions,
  presets: presets.modaddPresets,
  variants: [{ digitBits: 2 }],
  build: loopFreeAdder,
});

export const modmulLoopfree = defineArchitecture({
  kernel: modmul,
  name: 'loopfree',
  summary: 'a table for each bit of the product',
  options: multiplierOptions,
  presets: presets.modmulPresets,
  build: loopFreeMultiplier,
});

export const modmulOddlog = defineArchitecture({
  kernel: modmul,
  name: 'oddlog',
  summary: 'logarithms of the odd residues, and a correction for even operands',
  options: oddlogOptions,
  presets: presets.oddlogPresets,
  contenders: [{ form: 'array' }],
  build: oddlogMultiplier,
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/stored-logic',
  architectures: [
    firDcm,
    firRns,
    biquadDcm,
    biquadDa,
    biquadTable,
    mulDualmod,
    modaddLoopfree,
    modmulLoopfree,
    modmulOddlog,
  ],
};
export default plugin;
