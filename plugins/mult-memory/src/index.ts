import { defineArchitecture } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { cmul, mul } from '@tapwright/kernels/arithmetic';
import { fir } from '@tapwright/kernels/fir';
import { omsFilter, tableFilter } from './constant/filters.js';
import {
  apcMultiplier,
  apcOmsMultiplier,
  omsMultiplier,
  tableMultiplier,
} from './constant/multipliers.js';
import * as options from './options.js';
import * as presets from './presets.js';
import { counterProducts } from './variable/counter.js';
import { variableMultiplier } from './variable/multiplier.js';
import { oddmuxProducts } from './variable/oddmux.js';
import { squaresProducts } from './variable/squares.js';

export const cmulTable = defineArchitecture({
  kernel: cmul,
  name: 'table',
  summary: 'a table of products for each chunk of the input',
  options: options.tableOptions,
  presets: presets.tablePresets,
  build: tableMultiplier,
});

export const cmulOms = defineArchitecture({
  kernel: cmul,
  name: 'oms',
  summary: 'a table of only the odd multiples, and shifters',
  options: options.omsOptions,
  presets: presets.omsPresets,
  build: omsMultiplier,
});

export const cmulApc = defineArchitecture({
  kernel: cmul,
  name: 'apc',
  summary: "half tables, of each product's distance from the middle one",
  options: options.apcOptions,
  presets: presets.apcPresets,
  build: apcMultiplier,
});

export const cmulApcOms = defineArchitecture({
  kernel: cmul,
  name: 'apc-oms',
  summary: 'quarter tables, of only the odd distances from the middle product',
  options: options.apcOmsOptions,
  presets: presets.apcOmsPresets,
  build: apcOmsMultiplier,
});

export const firTable = defineArchitecture({
  kernel: fir,
  name: 'table',
  summary: 'tables of products for each tap, in transposed form',
  options: options.firTableOptions,
  presets: presets.firTablePresets,
  isLastResort: true,
  build: tableFilter,
});

export const firOms = defineArchitecture({
  kernel: fir,
  name: 'oms',
  summary: 'one memory of odd multiples for all taps, in transposed form',
  options: options.firOmsOptions,
  presets: presets.firOmsPresets,
  isLastResort: true,
  build: omsFilter,
});

export const mulOddmux = defineArchitecture({
  kernel: mul,
  name: 'oddmux',
  summary: 'blocks that pick among stored odd multiples, packed into few rows',
  options: options.oddmuxOptions,
  presets: presets.oddmuxPresets,
  variants: [{ chunkBits: 4 }],
  build: variableMultiplier(oddmuxProducts),
});

export const mulSquares = defineArchitecture({
  kernel: mul,
  name: 'squares',
  summary: 'the difference of two stored squares',
  options: options.squaresOptions,
  presets: presets.squaresPresets,
  build: variableMultiplier(squaresProducts),
});

export const mulCounter = defineArchitecture({
  kernel: mul,
  name: 'counter',
  summary: 'tables that count the ones in the columns of the AND array',
  options: options.counterOptions,
  presets: presets.counterPresets,
  build: variableMultiplier(counterProducts),
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/mult-memory',
  architectures: [
    cmulTable,
    cmulOms,
    cmulApc,
    cmulApcOms,
    firTable,
    firOms,
    mulOddmux,
    mulSquares,
    mulCounter,
  ],
};
export default plugin;
