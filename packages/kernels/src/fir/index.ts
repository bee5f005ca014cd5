export { firFrame } from './frame.js';
export type { Extension, FirFrameSpec } from './frame.js';
export { fir } from './kernel.js';
export type { FirSpec } from './specify.js';
