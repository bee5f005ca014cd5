export {
  countIterations,
  countWrites,
  fixedAllocation,
  rotationOf,
  staysOf,
} from './allocation.js';
export type { Allocation, Move, Stay } from './allocation.js';
export { Cells } from './cells.js';
export { allocateForwardBackward } from './forward-backward.js';
export {
  analyseLifetimes,
  inputCount,
  laneConflict,
  lastCycle,
  lastRead,
  lifetimeOf,
  outputCount,
  requireCount,
  requireValid,
} from './schedule.js';
export type { Lifetimes, Read, Schedule, Word } from './schedule.js';
