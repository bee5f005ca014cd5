export { biquad } from './kernel.js';
export type { BiquadSection, BiquadSpec } from './specify.js';
