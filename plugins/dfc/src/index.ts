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
export { countIterations, countWrites, staysOf } from './allocation.js';
export type { Allocation, Move, Stay } from './allocation.js';
export { allocateSemiStatic, allocateTwoDimensional } from './allocators/cycle-by-cycle.js';
export type { Eviction, Preference } from './allocators/cycle-by-cycle.js';
export { allocateForwardBackward } from './allocators/forward-backward.js';
export { mapToShiftRegisters } from './allocators/shift-registers.js';
export type {
  Shifting,
  ShiftRegister,
  ShiftRegisterMap,
  Tap,
} from './allocators/shift-registers.js';
export { allocateSingleBlock, allocateStatic } from './allocators/static.js';
export { analyseLifetimes, permutationSchedule } from './schedule.js';
export type { Lifetimes, Read, Schedule, Word } from './schedule.js';

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/dfc',
  architectures: [reorderSra, reorderSsra, reorderFbra, reorderRa2d, reorderSrl, reorderRam],
};
export default plugin;
