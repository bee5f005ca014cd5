export { build, buildOptions } from './build.js';
export type { Build, BuildOptions, Services } from './build.js';
export { readConfig } from './config.js';
export type { Config } from './config.js';
export type { Progress } from './progress.js';
export { Registry } from './registry.js';
export type { Choice } from './registry.js';
export { simulate, simulateOptions } from './simulate.js';
export type { Simulation } from './simulate.js';
export { verify } from './verify.js';

// What applications need of the packages behind this one
export { citation } from '@tapwright/emit';
export { SynthesisError } from '@tapwright/synth';
