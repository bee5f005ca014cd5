import type { Plugin } from '@tapwright/core';
import {
  reorderFbra,
  reorderRa2d,
  reorderRam,
  reorderSra,
  reorderSrl,
  reorderSsra,
} from './architectures.js';

export { reorderFbra, reorderRa2d, reorderRam, reorderSra, reorderSrl, reorderSsra };

// Lifetimes and allocators, for schedules of your own
export { countIterations, countWrites, staysOf } from '@tapwright/blocks/lifetimes';
export type { Allocation, Move, Stay } from '@tapwright/blocks/lifetimes';
export { allocateSemiStatic, allocateTwoDimensional } from './allocators/cycle-by-cycle.js';
export type { Eviction, Preference } from './allocators/cycle-by-cycle.js';
export { allocateForwardBackward } from '@tapwright/blocks/lifetimes';
export { mapToShiftRegisters } from './allocators/shift-registers.js';
export type {
  Shifting,
  ShiftRegister,
  ShiftRegisterMap,
  Tap,
} from './allocators/shift-registers.js';
export { allocateSingleBlock, allocateStatic } from './allocators/static.js';
export { analyseLifetimes } from '@tapwright/blocks/lifetimes';
export { permutationSchedule } from './schedule.js';
export type { Lifetimes, Read, Schedule, Word } from '@tapwright/blocks/lifetimes';

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/dfc',
  architectures: [reorderSra, reorderSsra, reorderFbra, reorderRa2d, reorderSrl, reorderRam],
};
export default plugin;
