export { biquad } from './biquad/kernel.js';
export type { BiquadSection, BiquadSpec } from './biquad/specify.js';
export { cmul } from './cmul.js';
export type { CmulSpec } from './cmul.js';
export { dot } from './dot.js';
export type { DotSpec } from './dot.js';
export { fir } from './fir/kernel.js';
export type { FirSpec } from './fir/specify.js';
export { firFrame } from './fir-frame.js';
export type { Extension, FirFrameSpec } from './fir-frame.js';
export { lms } from './lms/kernel.js';
export type { LmsSpec } from './lms/specify.js';
export { reorder } from './reorder.js';
export type { ReorderSpec } from './reorder.js';
export { modadd, modmul } from './modular.js';
export type { ModaddSpec, ModmulSpec } from './modular.js';
export { mul } from './mul.js';
export type { MulSpec } from './mul.js';

// Images
export { fir2d } from './fir2d/kernel.js';
export type { Border, Fir2dSpec } from './fir2d/specify.js';

// Lifting and wavelets
export { applyOutputRule } from './output-rule.js';
export { lift } from './lifting/kernel.js';
export { planLift } from './lifting/plan.js';
export type { LiftPlan, LiftSpec, RangedStep } from './lifting/plan.js';
export { isScaling, splitStep } from './lifting/steps.js';
export type { FixedStep, FixedTap, Grain, Step, Tap } from './lifting/steps.js';
export { offsetOf } from './wavelets/borders.js';
export { convolve, filterPairs, periodicBands } from './wavelets/convolution.js';
export { planFilterBank, planFilters } from './wavelets/filter-bank.js';
export type { BuiltFilters, DirectPlan, FilterBankPlan } from './wavelets/filter-bank.js';
export type { FixedWavelet } from './wavelets/fixed.js';
export { dwt, dwt2d, waveletStreams } from './wavelets/kernels.js';
export { synthesisOf } from './wavelets/library.js';
export type { Bank, Filters } from './wavelets/library.js';
export { keepsSumExact } from './wavelets/lifted/levels.js';
export type { Level, PassStep } from './wavelets/lifted/levels.js';
export { liftingModel } from './wavelets/lifted/model.js';
export { planLifting } from './wavelets/lifted/plan.js';
export type { LiftedWavelet } from './wavelets/lifted/plan.js';
export { transformLevel } from './wavelets/lifted/transform.js';
export type { ColumnRounding } from './wavelets/lifted/transform.js';
export { analysisModel, frameModel, inOrder, synthesisModel } from './wavelets/models.js';
export type { FrameTransform, PairTransform } from './wavelets/models.js';
export { subbandsOf } from './wavelets/order.js';
export { levelSizes } from './wavelets/specify.js';
export type { Axis, WaveletSpec } from './wavelets/specify.js';
export { inWholeFrames } from './wavelets/stimulus.js';

// Dual-tree transforms
export type { DualBank, Tree } from './dtcwt/banks.js';
export { bandPlace, cellsIn, orderLead, paddingOf, samplePlace } from './dtcwt/geometry.js';
export type { Extent } from './dtcwt/geometry.js';
export { dtcwt, dtcwt2d, dtcwt3d, dualTreeStreams } from './dtcwt/kernels.js';
export { dualTreeModel, frameBeats } from './dtcwt/model.js';
export { TREE_WORDS } from './dtcwt/networks.js';
export type { Network, NetworkTerm, Source, TreeScheme } from './dtcwt/networks.js';
export { detailLanes, lowWords } from './dtcwt/orientations.js';
export type { Mixture } from './dtcwt/orientations.js';
export { planDualTree } from './dtcwt/plan.js';
export type { DualTreeLevel, DualTreePlan, FixedTerm, Structure } from './dtcwt/plan.js';
export type { DualTreeSpec } from './dtcwt/specify.js';
export { factorBank } from './wavelets/lifted/factoring.js';
