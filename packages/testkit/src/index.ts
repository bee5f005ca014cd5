export { Specimen } from './checks.js';
export { describeConformance } from './conformance.js';
export type { ConformanceOptions } from './conformance.js';
export { randomParameters } from './random-cores.js';
export { simulated, worstError } from './simulated.js';
export { lint, requireTool, runBench, runVhdlBench } from './simulators.js';
export type { Tool } from './simulators.js';
export { everyInput, trace } from './trace.js';
export type { Trace } from './trace.js';
