export { generate, render } from './generate.js';
export type { Files, Rendering } from './generate.js';
export { fingerprint, GENERATOR, MANIFEST_VERSION } from './manifest.js';
export { scatterSvg } from './plot.js';
export { citation } from './summary.js';
export type { Summary } from './summary.js';
export { verilogModule } from './verilog/module.js';
