export { cmul } from './cmul.js';
export type { CmulSpec } from './cmul.js';
export { dot } from './dot.js';
export type { DotSpec } from './dot.js';
export { modadd, modmul } from './modular.js';
export type { ModaddSpec, ModmulSpec } from './modular.js';
export { mul } from './mul.js';
export type { MulSpec } from './mul.js';
