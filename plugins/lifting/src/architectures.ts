import { defineArchitecture } from '@tapwright/core';
import { lift } from '@tapwright/kernels/lifting';
import { dwt, dwt2d } from '@tapwright/kernels/wavelets';
import { z } from 'zod';
import { directLift } from './direct.js';
import { endlessCore } from './endless/core.js';
import { frameCore, lineCore } from './frames/core.js';
import { byLifting } from './lifted.js';
import { arithmeticOptions, processorOptions, stripOptions } from './options.js';
import {
  directPresets,
  linePresets,
  multiplyingPresets,
  shiftingPresets,
  signalPresets,
  stripPresets,
} from './presets.js';
import { multiplyingProcessor, shiftingProcessor } from './processor/core.js';
import { stripCore } from './strip/core.js';

const BY_ADDERS = [{ multiplier: 'shift-add' }];

export const liftDirect = defineArchitecture({
  kernel: lift,
  name: 'direct',
  summary: 'every step in hardware of its own, pipelined, for a block on every clock',
  options: arithmeticOptions,
  presets: directPresets,
  variants: BY_ADDERS,
  build: directLift,
});

export const liftLpMult = defineArchitecture({
  kernel: lift,
  name: 'lp-mult',
  summary: 'a lifting processor of multiply-add units, scheduled for the clocks that you can spare',
  options: processorOptions,
  presets: multiplyingPresets,
  variants: [{ twoTap: true }],
  contenders: [{ twoTap: true }],
  build: multiplyingProcessor,
});

export const liftLpShift = defineArchitecture({
  kernel: lift,
  name: 'lp-shift',
  summary: 'a lifting processor without multipliers, with an instruction for each signed digit',
  options: z.object({}),
  presets: shiftingPresets,
  build: shiftingProcessor,
});

export const dwtLifting = defineArchitecture({
  kernel: dwt,
  name: 'lifting',
  summary: 'a pipeline of lifting steps for each level, at one sample a clock',
  options: arithmeticOptions,
  presets: signalPresets,
  variants: BY_ADDERS,
  build: byLifting((request) =>
    request.spec.size ? frameCore(request, request.spec.size) : endlessCore(request),
  ),
});

export const dwt2dLine = defineArchitecture({
  kernel: dwt2d,
  name: 'line',
  summary: 'line buffers and no frame store, at one pixel a clock in raster order',
  options: arithmeticOptions,
  presets: linePresets,
  variants: BY_ADDERS,
  build: byLifting(lineCore),
});

export const dwt2dStrip = defineArchitecture({
  kernel: dwt2d,
  name: 'strip',
  summary:
    'one set of processors that scans an image in memory, strip by strip and level after level',
  options: stripOptions,
  presets: stripPresets,
  isLastResort: true,
  build: byLifting(stripCore),
});
