import { pairedTaps, singleTaps } from '@tapwright/blocks/fir';
import type { Operand } from '@tapwright/blocks/fir';
import { defineArchitecture, InputError, symmetryOf } from '@tapwright/core';
import type { Plugin } from '@tapwright/core';
import { firFrame } from '@tapwright/kernels/fir';
import { z } from 'zod';
import { frameCore } from './build.js';
import type { FrameRequest } from './build.js';
import { cheaperChainPlacement } from './placement.js';
import { presets } from './presets.js';
import { router } from './router.js';
import { chainRead } from './schedule.js';
import { srlChain, srlTree, symDual, symShared } from './structures.js';

const options = z.object({
  multiplier: z
    .enum(['shift-add', 'dsp'])
    .default('shift-add')
    .describe('Shared shifts and adds, or multipliers that synthesis may put into DSP blocks.'),
});

const placedOptions = options.extend({
  placement: z
    .enum(['auto', 'pre', 'post'])
    .default('auto')
    .describe('The delays hold samples (pre) or products (post). auto takes the cheaper.'),
});

const bothPlacements = [{ placement: 'pre' }, { placement: 'post' }];

function mirroredPairs({ spec }: FrameRequest): Operand[] {
  if (symmetryOf(spec.taps.values) !== 'none') return pairedTaps(spec.taps.values);
  throw new InputError(
    'The taps do not mirror about their centre, as this architecture needs. Use --arch srl-tree.',
    'arch',
  );
}

export const firFrameChain = defineArchitecture({
  kernel: firFrame,
  name: 'srl-chain',
  summary: 'an addressable delay for each tap, and a chain of adders',
  options: placedOptions,
  presets: presets.chain,
  variants: bothPlacements,
  build: (request) =>
    frameCore(request, (workshop) => {
      const {
        spec,
        target,
        options: { placement, multiplier },
      } = request;
      const taps = singleTaps(spec.taps.values);
      if (placement !== 'auto') return srlChain(workshop, taps, placement);
      const reads = taps.map(({ first }) => chainRead(spec, first));
      return srlChain(
        workshop,
        taps,
        multiplier === 'dsp' ? 'pre' : cheaperChainPlacement(spec, reads, target),
      );
    }),
});

/** Behind a tree's delays, the multipliers share adders just as well, so the narrower word wins. */
function treePlacement({ placement }: z.output<typeof placedOptions>): 'pre' | 'post' {
  return placement === 'auto' ? 'pre' : placement;
}

export const firFrameTree = defineArchitecture({
  kernel: firFrame,
  name: 'srl-tree',
  summary: 'an addressable delay for each tap, and an adder tree',
  options: placedOptions,
  presets: presets.tree,
  variants: bothPlacements,
  build: (request) =>
    frameCore(request, (workshop) =>
      srlTree(workshop, singleTaps(request.spec.taps.values), treePlacement(request.options)),
    ),
});

export const firFrameDual = defineArchitecture({
  kernel: firFrame,
  name: 'sym-dual',
  summary: 'a multiplier for each mirrored pair, and two layers of addressable delays',
  options,
  presets: presets.dual,
  build: (request) => frameCore(request, (workshop) => symDual(workshop, mirroredPairs(request))),
});

export const firFrameShared = defineArchitecture({
  kernel: firFrame,
  name: 'sym-x2',
  summary:
    'one layer of addressable delays and one tree, which take the two halves of the taps in turn',
  options: placedOptions,
  presets: presets.shared,
  variants: bothPlacements,
  build(request) {
    const pairs = mirroredPairs(request);
    // Decimation leaves every other clock free already.
    const slotsPerSample = 2 / request.spec.decimate;
    if (slotsPerSample > (request.clocksPerSample ?? Infinity)) {
      throw new InputError(
        '--clocks-per-sample is 1, but sym-x2 takes 2 unless it decimates. Use --arch sym-dual.',
        'clocksPerSample',
      );
    }
    return frameCore(
      request,
      (workshop) => symShared(workshop, pairs, treePlacement(request.options)),
      slotsPerSample,
    );
  },
});

export const firFrameRouter = defineArchitecture({
  kernel: firFrame,
  name: 'router',
  summary: 'a window of registers, and a multiplexer for each tap',
  options,
  presets: presets.router,
  build: (request) =>
    frameCore(request, (workshop) => router(workshop, singleTaps(request.spec.taps.values))),
});

export const firFrameSymRouter = defineArchitecture({
  kernel: firFrame,
  name: 'sym-router',
  summary: 'a window of registers, a multiplexer for each tap, and pre-adders',
  options,
  presets: presets.symRouter,
  build: (request) => frameCore(request, (workshop) => router(workshop, mirroredPairs(request))),
});

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/fir-symext',
  architectures: [
    firFrameChain,
    firFrameTree,
    firFrameDual,
    firFrameShared,
    firFrameRouter,
    firFrameSymRouter,
  ],
};
export default plugin;
