// The names of the first release, which had one entry point. New names go only into those by subject.

export {
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  cmul,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  type CmulSpec,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  dot,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  type DotSpec,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  modadd,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  type ModaddSpec,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  modmul,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  type ModmulSpec,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  mul,
  /** @deprecated Import it from `@tapwright/kernels/arithmetic`. */
  type MulSpec,
} from './arithmetic/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/biquad`. */
  biquad,
  /** @deprecated Import it from `@tapwright/kernels/biquad`. */
  type BiquadSection,
  /** @deprecated Import it from `@tapwright/kernels/biquad`. */
  type BiquadSpec,
} from './biquad/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  bandPlace,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  cellsIn,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  detailLanes,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  dtcwt,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  dtcwt2d,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  dtcwt3d,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type DualBank,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type DualTreeLevel,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  dualTreeModel,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type DualTreePlan,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type DualTreeSpec,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  dualTreeStreams,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Extent,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type FixedTerm,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  frameBeats,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  lowWords,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Mixture,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Network,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type NetworkTerm,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  orderLead,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  paddingOf,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  planDualTree,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  samplePlace,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Source,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Structure,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type Tree,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  TREE_WORDS,
  /** @deprecated Import it from `@tapwright/kernels/dtcwt`. */
  type TreeScheme,
} from './dtcwt/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/fir`. */
  type Extension,
  /** @deprecated Import it from `@tapwright/kernels/fir`. */
  fir,
  /** @deprecated Import it from `@tapwright/kernels/fir`. */
  firFrame,
  /** @deprecated Import it from `@tapwright/kernels/fir`. */
  type FirFrameSpec,
  /** @deprecated Import it from `@tapwright/kernels/fir`. */
  type FirSpec,
} from './fir/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/fir2d`. */
  type Border,
  /** @deprecated Import it from `@tapwright/kernels/fir2d`. */
  fir2d,
  /** @deprecated Import it from `@tapwright/kernels/fir2d`. */
  type Fir2dSpec,
} from './fir2d/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/kit`. */
  applyOutputRule,
} from './kit/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type FixedStep,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type FixedTap,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type Grain,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  isScaling,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  lift,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type LiftPlan,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type LiftSpec,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  planLift,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type RangedStep,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  splitStep,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type Step,
  /** @deprecated Import it from `@tapwright/kernels/lifting`. */
  type Tap,
} from './lifting/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/lms`. */
  lms,
  /** @deprecated Import it from `@tapwright/kernels/lms`. */
  type LmsSpec,
} from './lms/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/reorder`. */
  reorder,
  /** @deprecated Import it from `@tapwright/kernels/reorder`. */
  type ReorderSpec,
} from './reorder/index.js';

export {
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  analysisModel,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type Axis,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type Bank,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type BuiltFilters,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type ColumnRounding,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  convolve,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type DirectPlan,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  dwt,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  dwt2d,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  factorBank,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type FilterBankPlan,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  filterPairs,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type Filters,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type FixedWavelet,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  frameModel,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type FrameTransform,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  inOrder,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  inWholeFrames,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  keepsSumExact,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type Level,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  levelSizes,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type LiftedWavelet,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  liftingModel,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  offsetOf,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type PairTransform,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type PassStep,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  periodicBands,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  planFilterBank,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  planFilters,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  planLifting,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  subbandsOf,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  synthesisModel,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  synthesisOf,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  transformLevel,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  type WaveletSpec,
  /** @deprecated Import it from `@tapwright/kernels/wavelets`. */
  waveletStreams,
} from './wavelets/index.js';
