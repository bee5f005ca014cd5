export { lift } from './kernel.js';
export { planLift } from './plan.js';
export type { LiftPlan, LiftSpec, RangedStep } from './plan.js';
export { isScaling, splitStep } from './steps.js';
export type { FixedStep, FixedTap, Grain, Step, Tap } from './steps.js';
