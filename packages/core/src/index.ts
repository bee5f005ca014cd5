// Building circuits
export { CircuitBuilder } from './ir/builder.js';
export {
  add,
  and,
  bit,
  bits,
  concat,
  constant,
  constantValue,
  equal,
  isRegistered,
  less,
  multiply,
  mux,
  narrow,
  not,
  or,
  select,
  shiftLeft,
  shiftRight,
  subtract,
  sum,
  wrap,
  xor,
} from './ir/operators.js';
export type { Term } from './ir/operators.js';
export type { Instance } from './ir/instance.js';
export type { Declared, Ram, Readable, RegisterOptions, Scope } from './ir/scope.js';

// Reading circuits
export { combinationalInputs, countParts } from './ir/analysis.js';
export type { Counts } from './ir/analysis.js';
export { operandsOf, storageOperands } from './ir/operands.js';
export type {
  Circuit,
  Memory,
  Node,
  Operation,
  RegisterOperation,
  Section,
  Signal,
  Storage,
  SumTerm,
  WritePort,
} from './ir/types.js';

// Kernels, architectures and plugins
export { commonParameters, designCore, missingFeature, schemaOf, withOverrides } from './design.js';
export type { Core } from './design.js';
export {
  firstResultClocks,
  patienceFor,
  randomFrame,
  splitFrames,
  testVectors,
  vectorsFor,
} from './test-vectors.js';
export type { TestVectors } from './test-vectors.js';
export { shapeParameters } from './shaping/parameters.js';
export type { Shape } from './shaping/parameters.js';
export { beatsOfPath, joinPaths } from './shaping/paths.js';
export { describeFrequency, frequency, frequencyUnit } from './frequencies.js';
export { CircuitError, InputError } from './errors.js';
export type { Problem, Warn } from './errors.js';
export { areaOf, PRICES } from './area.js';
export { LIMITS } from './limits.js';
export {
  CHECK_LABELS,
  describeAccuracy,
  describeActivity,
  describeMeasurements,
  RESOURCE_LABELS,
} from './measurements.js';
export type {
  Accuracy,
  Activity,
  Check,
  Estimate,
  LogicDepth,
  Measurements,
  Placement,
  Resources,
} from './measurements.js';
export {
  describeParameters,
  describeValues,
  flagOf,
  inputKeys,
  parseParameters,
} from './parameters.js';
export type { FileKind, InputProperty, MatrixShape, Parameter, Values } from './parameters.js';
export { CONTRACT_VERSION, defineArchitecture, publishedFigures } from './plugin.js';
export type {
  Architecture,
  Bar,
  Change,
  Claims,
  CommonParameters,
  CoreParameters,
  Description,
  Design,
  Fact,
  Findings,
  Hdl,
  Kernel,
  Listing,
  Paper,
  Plot,
  Plugin,
  Preset,
  Request,
  Setting,
  StimulusRequest,
  Timeline,
  Trial,
} from './plugin.js';
export {
  controlsOf,
  dataWidth,
  frameBeatsOf,
  hasInput,
  laneSlots,
  samplesInABeat,
  NO_INPUT,
  packLanes,
  PORTS,
  unpackLanes,
} from './streams.js';
export type {
  Beat,
  Channel,
  Control,
  EventCounts,
  InterfaceKind,
  Lane,
  LaneSlot,
  Stream,
  StreamEvent,
  Streams,
} from './streams.js';
export { BAND_TAG_BITS, bandOfTag, bandSize, bandTag } from './subbands.js';
export type { Pyramid, Size, Subbands } from './subbands.js';
export { zeros } from './layouts/layout.js';
export type {
  ArrayTree,
  BeatPlace,
  LaidOutFrame,
  Layout,
  LayoutOf,
  ShapedArray,
  Span,
} from './layouts/layout.js';
export { layoutOf } from './layouts/of-stream.js';
export { libraryOf } from './library.js';
export type { CoreChoice, Library } from './library.js';
export { realBeat } from './reference.js';
export type { KernelMapping, RealBeat, Reference } from './reference.js';
export { TARGET_NAMES, TARGETS } from './targets.js';
export type { Target, TargetName } from './targets.js';

// Fixed-point numbers
export {
  dcGain,
  nonZeroSpan,
  quantise,
  quantisingParameters,
  scaleToInteger,
  symmetryOf,
} from './coefficients.js';
export type { Coefficient, Quantised, Quantising, Symmetry } from './coefficients.js';
export {
  abs,
  bitLength,
  commonShift,
  gcd,
  isPlainShift,
  signedDigits,
  total,
  trailingZeros,
} from './integers.js';
export {
  addRanges,
  contains,
  describeFormat,
  describeRange,
  formatOf,
  hull,
  rangeOf,
  rangeOfValues,
  scaleRange,
  shiftRange,
  signed,
  signedWidth,
  unsigned,
  wrapValue,
} from './range.js';
export type { Format, Range } from './range.js';
export { OVERFLOWS, ROUNDINGS } from './rounding.js';
export type { OutputRule, Overflow, Rounding } from './rounding.js';

// Small helpers
export { legalName, Namespace } from './identifiers.js';
export { at, chunks, groupBy, sumOf, times } from './lists.js';
export { Random } from './random.js';
export { forShell, listed, plural, quoted } from './words.js';
