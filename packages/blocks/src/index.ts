export { delayChain, flushTimer, sampleHistory } from './delays.js';
export type { Delayed } from './delays.js';
export { outputStage } from './output-stage.js';
export type { TimedStage } from './output-stage.js';
export { streamCore } from './stream-core.js';
export type { Datapath, Stage } from './stream-core.js';
export { alignedSum, combineSigns, delayTerm, registerTerm, sumTree, timedTerm } from './sums.js';
export type { TimedTerm, TreeShape } from './sums.js';
