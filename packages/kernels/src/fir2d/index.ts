export { fir2d } from './kernel.js';
export type { Border, Fir2dSpec } from './specify.js';
