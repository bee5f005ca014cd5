export {
  branchesOf,
  branchRange,
  clocksToSpare,
  countProducts,
  delayedTaps,
  pairBranches,
  reloadedTapOf,
  reloadedTaps,
  splitPolyphase,
} from './branches.js';
export type { Beats, Branch, Combination, FilterShape, Polyphase, Turn } from './branches.js';
export type { Results } from './commutator.js';
export { ringCursor } from './cursor.js';
export type { Cursor, RingSchedule, RingJob } from './cursor.js';
export { digitLine, planDigitLine } from './digit-line.js';
export type { DigitLinePlan, Digits } from './digit-line.js';
export { runEngine } from './engine.js';
export type { Engine, EngineResults, Job, JobOffer, RunningEngine } from './engine.js';
export { FILTER_FEATURES, filterCore, PAGE_FEATURES } from './filter-core.js';
export type { FilterInput, FilterResult } from './filter-core.js';
export { inTurn, needsReordering } from './in-turn.js';
export { clocksPerJob, splitFilter } from './lanes.js';
export { describePolyphase, longestJob, polyphaseFilter } from './polyphase.js';
export type { PolyphaseParts } from './polyphase.js';
export { reloadPort, reloadWords, tapRegisters } from './reload-port.js';
export type { ReloadChannels, ReloadPort, ReloadWords } from './reload-port.js';
export { countPages, holdOff, tapPages } from './tap-pages.js';
export type { PageTiming, TapPages, TapWrite } from './tap-pages.js';
export { planLine, wordLine } from './tapped-line.js';
export type { LineControl, LinePlan, LineRequest, Taps } from './tapped-line.js';
export { pairedTaps, preadded, singleTaps } from './taps.js';
export type { Operand } from './taps.js';
export { transposedChain } from './transposed-chain.js';
