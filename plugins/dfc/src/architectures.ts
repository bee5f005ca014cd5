import { allocateForwardBackward } from '@tapwright/blocks/lifetimes';
import { defineArchitecture, InputError } from '@tapwright/core';
import { reorder } from '@tapwright/kernels/reorder';
import { z } from 'zod';
import {
  allocateSemiStatic,
  allocateTwoDimensional,
  EVICTIONS,
  PREFERENCES,
} from './allocators/cycle-by-cycle.js';
import { SHIFTINGS } from './allocators/shift-registers.js';
import { allocateSingleBlock, allocateStatic } from './allocators/static.js';
import { MOST_DRAIN_WAIT } from './converter.js';
import {
  inRam,
  inRegisters,
  inShiftRegisters,
  inStaticRam,
  MOST_WORDS_IN_REGISTERS,
} from './designs.js';
import { presets } from './presets.js';

const options = z.object({
  drainAfter: z.int().min(0).max(MOST_DRAIN_WAIT).optional().meta({
    description:
      'Idle clocks to wait for the next block before draining the last, which holds tready low. By default, one less than --clocks-per-sample. Ping-pong RAM needs no draining.',
    placeholder: 'CLOCKS',
  }),
});

export const reorderSra = defineArchitecture({
  kernel: reorder,
  name: 'sra',
  summary:
    'static allocation: each word is written once, and the registers swap parts from block to block',
  options: options.extend({
    storage: z
      .enum(['auto', 'registers', 'ram'])
      .default('auto')
      .describe(
        `ram is far smaller, but has one lane. auto takes it for blocks of over ${MOST_WORDS_IN_REGISTERS} words.`,
      ),
    singleBlock: z
      .boolean()
      .default(false)
      .describe(
        'Allocates every block alike, which simplifies the control but leaves gaps between blocks.',
      ),
  }),
  presets: presets.sra,
  contenders: [{ storage: 'ram' }],
  build(request) {
    const { storage, singleBlock } = request.options;
    if (singleBlock && storage === 'ram') {
      throw new InputError(
        '--single-block is for registers. Leave it out, or --storage ram.',
        'storage',
      );
    }
    if (singleBlock) return inRegisters(request, allocateSingleBlock);
    const { permutation, lanes } = request.spec;
    const suitsRam = lanes === 1 && permutation.length > MOST_WORDS_IN_REGISTERS;
    if (storage === 'ram' || (storage === 'auto' && suitsRam)) return inStaticRam(request);
    return inRegisters(request, allocateStatic);
  },
});

export const reorderSsra = defineArchitecture({
  kernel: reorder,
  name: 'ssra',
  summary: 'semi-static allocation: a word moves only when the next block claims its register',
  options: options.extend({
    eviction: z
      .enum(EVICTIONS)
      .default('best-fit')
      .describe(
        'A displaced word takes the register that stays free just long enough, or walks to the next.',
      ),
  }),
  presets: presets.ssra,
  variants: [{ eviction: 'walk' }],
  build: (request) =>
    inRegisters(request, (schedule) => allocateSemiStatic(schedule, request.options.eviction)),
});

export const reorderFbra = defineArchitecture({
  kernel: reorder,
  name: 'fbra',
  summary:
    'forward-backward allocation: one chain of registers, in which every word moves on every clock',
  options,
  presets: presets.fbra,
  build: (request) => inRegisters(request, allocateForwardBackward),
});

export const reorderRa2d = defineArchitecture({
  kernel: reorder,
  name: 'ra-2d',
  summary:
    'two-dimensional allocation: a pipeline of registers for each lane, in which words may wait',
  options: options.extend({
    prefer: z
      .enum(PREFERENCES)
      .default('move')
      .describe('What a word does if it could both move on and wait.'),
  }),
  presets: presets.ra2d,
  variants: [{ prefer: 'hold' }],
  build: (request) =>
    inRegisters(request, (schedule) => allocateTwoDimensional(schedule, request.options.prefer)),
});

export const reorderSrl = defineArchitecture({
  kernel: reorder,
  name: 'srl',
  summary: 'addressable shift registers, read through a table of taps',
  options: options.extend({
    shifting: z
      .enum(SHIFTINGS)
      .default('gated')
      .describe(
        'With several lanes: a shift register moves only for its own words, or on every beat.',
      ),
  }),
  presets: presets.srl,
  variants: [{ shifting: 'free' }],
  build: (request) => inShiftRegisters(request, request.options.shifting),
});

export const reorderRam = defineArchitecture({
  kernel: reorder,
  name: 'ram',
  summary: 'whole blocks in RAM, written in order and read permuted',
  options: options.extend({
    inPlace: z
      .boolean()
      .default(false)
      .describe(
        'One block of RAM, not two in turn. For transposers and self-inverse orders, on one lane.',
      ),
  }),
  presets: presets.ram,
  contenders: [{ inPlace: true }],
  build: (request) => inRam(request, request.options.inPlace),
});
