// The names of the first release, which had one entry point. New names go only into those by subject.

export {
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Accumulation,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Accumulator,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Addend,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Adder,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type AdderGraph,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  Adders,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  addTerm,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Arithmetic,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  chunkWidths,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  combineSigns,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  findAdderGraph,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  graphAdders,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type GraphSearch,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  lsbFirst,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  msbFirst,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  multiplyByConstants,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  offsetBinary,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Part,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  pipelineOption,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Pipelining,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type Recipe,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  repeated,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  resolveTerm,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  roundHalfUp,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  rowSumOptions,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type RowSumOptions,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  shiftAddOptions,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type ShiftAddOptions,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  splitWord,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  staged,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  sumOfProducts,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  sumRows,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  sumTree,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  termRange,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  timedTerm,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type TimedTerm,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  type TreeOptions,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  withOffset,
  /** @deprecated Import it from `@tapwright/blocks/arithmetic`. */
  roundAndLimit,
} from './arithmetic/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  byLevelAt,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  type CompletedBands,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  completionOrder,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  frameStore,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  inCompletionOrder,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  indexOfDetail,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  type InPlaceTransform,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  requireStoreFits,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  roundedBand,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  type StoreAccess,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  type StoredImage,
  /** @deprecated Import it from `@tapwright/blocks/bands`. */
  tagAt,
} from './bands/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  bySlot,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  counter,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  type Counter,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  firstHigh,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  isSlot,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  type Loops,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  multiplexer,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  nestedLoops,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  pace,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  type Pace,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  Program,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  sequencer,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  type Sequencer,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  slotCounter,
  /** @deprecated Import it from `@tapwright/blocks/control`. */
  wordsHeld,
} from './control/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Branch,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  branchesOf,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  branchRange,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  clocksToSpare,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Combination,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  countPages,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  countProducts,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Cursor,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  describePolyphase,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  digitLine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type DigitLinePlan,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Digits,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Engine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type EngineResults,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type FilterShape,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  holdOff,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  inTurn,
  /** @deprecated Import `RingSchedule` from `@tapwright/blocks/fir`. */
  type RingSchedule as Itinerary,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Job,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type JobOffer,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type LineControl,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type LinePlan,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type LineRequest,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  longestJob,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  needsReordering,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Operand,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type PageTiming,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  pairBranches,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  pairedTaps,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  planDigitLine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  planLine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Polyphase,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  polyphaseFilter,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type PolyphaseParts,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  preadded,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type ReloadChannels,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  reloadPort,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type ReloadPort,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  reloadWords,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type ReloadWords,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Results,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  ringCursor,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  runEngine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type RunningEngine,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  singleTaps,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  splitPolyphase,
  /** @deprecated Import `RingJob` from `@tapwright/blocks/fir`. */
  type RingJob as Stop,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  tapPages,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type TapPages,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  tapRegisters,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Taps,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type TapWrite,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  transposedChain,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  type Turn,
  /** @deprecated Import it from `@tapwright/blocks/fir`. */
  wordLine,
} from './fir/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  allocateForwardBackward,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Allocation,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  analyseLifetimes,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  Cells,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  countIterations,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  countWrites,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  fixedAllocation,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  inputCount,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  laneConflict,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  lastCycle,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  lastRead,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  lifetimeOf,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Lifetimes,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Move,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  outputCount,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Read,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  requireCount,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  requireValid,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  rotationOf,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Schedule,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Stay,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  staysOf,
  /** @deprecated Import it from `@tapwright/blocks/lifetimes`. */
  type Word,
} from './lifetimes/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  AddressableDelays,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  addressRegister,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  beatsToCover,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  collectDigits,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  delayChain,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  type Delayed,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  flushTimer,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  FunctionTable,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  requireTablesFit,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  sampleHistory,
  /** @deprecated Import it from `@tapwright/blocks/storage`. */
  Tables,
  /** @deprecated Import `TableAdvice` from `@tapwright/blocks/storage`. */
  type TableAdvice as WayOut,
} from './storage/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  blockSequencer,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type BlockSequencer,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type BlockTiming,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Controls,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Coordinate,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Datapath,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  frameInput,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type FrameInput,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  merge,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  MERGE_CLOCKS,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  outputStage,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  PASSAGE_CLOCKS,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  queue,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Queue,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  QUEUE_CLOCKS,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Raster,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  rasterCounter,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Sample,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type SingleResult,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  singleResultCore,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type Stage,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  streamCore,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type TimedStage,
  /** @deprecated Import `MergeInput` from `@tapwright/blocks/stream`. */
  type MergeInput as Tributary,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  wholeFrames,
  /** @deprecated Import it from `@tapwright/blocks/stream`. */
  type WholeFrames,
} from './stream/index.js';

export {
  /** @deprecated Import it from `@tapwright/blocks/pipeline`. */
  validPipeline,
} from './pipeline/index.js';
