export type { Placer } from './nextpnr.js';
export { estimate, readBack, readMapped, synthesise, synthesisRecipe } from './synthesis.js';
export type { Source, SynthesisOptions } from './synthesis.js';
export { runYosysHere, SynthesisError } from './yosys.js';
export type { Yosys, YosysJob } from './yosys.js';
