import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { lms } from '@tapwright/kernels/lms';
import { z } from 'zod';
import { distributedLms } from './da/filter.js';
import { UNIT_TAPS } from './da/plan.js';
import { foldedLms, foldingFor } from './mult/folded.js';
import { parallelLms } from './mult/parallel.js';
import { da1Presets, multPresets, type1Presets, type2Presets } from './presets.js';

const unitOptions = z.object({
  unitTaps: z
    .int()
    .min(UNIT_TAPS.least)
    .max(UNIT_TAPS.most)
    .default(UNIT_TAPS.usual)
    .describe('The taps that share a table and an accumulator.'),
});

const splitOptions = unitOptions.extend({
  refreshWords: z
    .int()
    .min(1)
    .optional()
    .describe(
      "The words of each table that are refreshed on one clock: a power of two. By default, the fewest that keep to --clocks-per-sample, or else to the paper's rate.",
    ),
});

export const lmsType1 = defineArchitecture({
  kernel: lms,
  name: 'type1',
  summary:
    "distributed arithmetic in two's complement, with even and odd tables refreshed side by side",
  options: splitOptions.extend({
    oneTable: z
      .boolean()
      .default(false)
      .describe('Leaves out the odd table, which holds the same words as the even one.'),
  }),
  presets: type1Presets,
  variants: [{ oneTable: true }],
  contenders: [{ oneTable: true }],
  build: (request) => distributedLms(request, { ...request.options, coding: 'tc', isSplit: true }),
});

export const lmsType2 = defineArchitecture({
  kernel: lms,
  name: 'type2',
  summary:
    'distributed arithmetic in offset binary, with even and odd tables refreshed side by side',
  options: splitOptions,
  presets: type2Presets,
  build: (request) => distributedLms(request, { ...request.options, coding: 'obc', isSplit: true }),
});

export const lmsDa1 = defineArchitecture({
  kernel: lms,
  name: 'da1',
  summary: 'distributed arithmetic with one table for each unit, refreshed a word at a time',
  options: unitOptions.extend({
    coding: z
      .enum(['tc', 'obc'])
      .default('tc')
      .describe("The tables' coding: two's complement, or offset binary with half the words."),
  }),
  presets: da1Presets,
  variants: [{ coding: 'obc' }],
  build: (request) =>
    distributedLms(request, { ...request.options, isSplit: false, refreshWords: 1 }),
});

export const lmsMult = defineArchitecture({
  kernel: lms,
  name: 'mult',
  summary: 'a multiplier for each tap, or for several in turn when there are clocks to spare',
  options: z.object({}),
  features: ['fullError'],
  presets: multPresets,
  build(request) {
    const folding = foldingFor(request.spec.taps, request.clocksPerSample ?? 1);
    return folding ? foldedLms(request, folding) : parallelLms(request);
  },
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/lms-da',
  architectures: [lmsType1, lmsType2, lmsDa1, lmsMult],
};
export default plugin;
