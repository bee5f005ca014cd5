export { PipelineStage } from './stage.js';
export type { Carried, StageLike } from './stage.js';
export { validPipeline } from './valid.js';
