export { cmul } from './cmul.js';
export type { CmulSpec } from './cmul.js';
export { dot } from './dot.js';
export type { DotSpec } from './dot.js';
export { fir } from './fir.js';
export type { FirSpec } from './fir.js';
export { BAD_FRAME_EVENT, firFrame } from './fir-frame.js';
export type { Extension, FirFrameSpec } from './fir-frame.js';
