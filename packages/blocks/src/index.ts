// The stream contract
export { outputStage, roundAndLimit } from './output-stage.js';
export type { TimedStage } from './output-stage.js';
export { singleResultCore, validPipeline } from './single-result.js';
export type { Sample, SingleResult } from './single-result.js';
export { streamCore } from './stream-core.js';
export type { Controls, Datapath, Stage } from './stream-core.js';

// Delays and control
export { AddressableDelays, addressRegister } from './addressable-delay.js';
export { blockSequencer } from './block-sequencer.js';
export type { BlockSequencer, BlockTiming } from './block-sequencer.js';
export { counter, wordsHeld } from './counter.js';
export type { Counter } from './counter.js';
export { collectDigits, delayChain, flushTimer, sampleHistory } from './delays.js';
export type { Delayed } from './delays.js';
export { nestedLoops } from './loops.js';
export type { Loops } from './loops.js';
export { firstHigh, multiplexer } from './multiplexer.js';
export { Program } from './program.js';
export { queue, QUEUE_CLOCKS } from './queue.js';
export type { Queue } from './queue.js';
export { frameInput, rasterCounter } from './raster.js';
export type { Coordinate, FrameInput, Raster } from './raster.js';
export { wholeFrames } from './whole-frames.js';
export type { WholeFrames } from './whole-frames.js';
export { sequencer } from './sequencer.js';
export type { Sequencer } from './sequencer.js';
export { bySlot, isSlot, slotCounter } from './slots.js';

// FIR filters: their operands and delay lines, changes of rate, channels, and taps that change
export {
  branchesOf,
  branchRange,
  clocksToSpare,
  countProducts,
  pairBranches,
  splitPolyphase,
} from './filters/branches.js';
export type { Branch, Combination, FilterShape, Polyphase, Turn } from './filters/branches.js';
export type { Results } from './filters/commutator.js';
export { ringCursor } from './filters/cursor.js';
export type { Cursor, Itinerary, Stop } from './filters/cursor.js';
export { digitLine, planDigitLine } from './filters/digit-line.js';
export type { DigitLinePlan, Digits } from './filters/digit-line.js';
export { runEngine } from './filters/engine.js';
export type { Engine, EngineResults, Job, JobOffer, RunningEngine } from './filters/engine.js';
export { inTurn, needsReordering } from './filters/in-turn.js';
export { pace } from './filters/pace.js';
export type { Pace } from './filters/pace.js';
export { describePolyphase, longestJob, polyphaseFilter } from './filters/polyphase.js';
export type { PolyphaseParts } from './filters/polyphase.js';
export { reloadPort, reloadWords, tapRegisters } from './filters/reload-port.js';
export type { ReloadChannels, ReloadPort, ReloadWords } from './filters/reload-port.js';
export { countPages, holdOff, tapPages } from './filters/tap-pages.js';
export type { PageTiming, TapPages, TapWrite } from './filters/tap-pages.js';
export { planLine, wordLine } from './filters/tapped-line.js';
export type { LineControl, LinePlan, LineRequest, Taps } from './filters/tapped-line.js';
export { pairedTaps, preadded, singleTaps } from './filters/taps.js';
export type { Operand } from './filters/taps.js';
export { transposedChain } from './filters/transposed-chain.js';

// Streams that meet, and the bands of a wavelet transform
export { completionOrder, inCompletionOrder, indexOfDetail } from './bands/completed.js';
export type { CompletedBands } from './bands/completed.js';
export { frameStore, requireStoreFits } from './bands/frame-store.js';
export type { InPlaceTransform, StoreAccess, StoredImage } from './bands/frame-store.js';
export { byLevelAt, roundedBand, tagAt } from './bands/in-place.js';
export { merge, MERGE_CLOCKS, PASSAGE_CLOCKS } from './merge.js';
export type { Tributary } from './merge.js';

// Tables, and the words that address them
export { beatsToCover, FunctionTable, requireTablesFit, Tables } from './tables.js';
export type { WayOut } from './tables.js';
export { chunkWidths, offsetBinary, repeated, splitWord } from './words.js';

// Sums of shifted terms
export { roundHalfUp, withOffset } from './fractions.js';
export { lsbFirst, msbFirst } from './sums/accumulators.js';
export type { Accumulation, Accumulator } from './sums/accumulators.js';
export { sumTree } from './sums/addends.js';
export type { Addend, Arithmetic, TreeOptions } from './sums/addends.js';
export { Adders } from './sums/adders.js';
export type { Adder } from './sums/adders.js';
export { pipelineOption } from './sums/pipelining.js';
export type { Pipelining } from './sums/pipelining.js';
export { rowSumOptions, sumRows } from './sums/rows.js';
export type { RowSumOptions } from './sums/rows.js';
export { staged } from './sums/staged.js';
export { addTerm, combineSigns, resolveTerm, termRange, timedTerm } from './sums/terms.js';
export type { TimedTerm } from './sums/terms.js';

// Multiplication by constants
export type { Part, Recipe } from './constants/fundamentals.js';
export { findAdderGraph, graphAdders } from './constants/graph.js';
export type { AdderGraph, GraphSearch } from './constants/graph.js';
export { multiplyByConstants, shiftAddOptions, sumOfProducts } from './constants/products.js';
export type { ShiftAddOptions } from './constants/products.js';

// Lifetimes of words in a periodic schedule, and registers for them
export {
  countIterations,
  countWrites,
  fixedAllocation,
  rotationOf,
  staysOf,
} from './lifetimes/allocation.js';
export type { Allocation, Move, Stay } from './lifetimes/allocation.js';
export { Cells } from './lifetimes/cells.js';
export { allocateForwardBackward } from './lifetimes/forward-backward.js';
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
} from './lifetimes/schedule.js';
export type { Lifetimes, Read, Schedule, Word } from './lifetimes/schedule.js';
