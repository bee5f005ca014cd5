import type { Plugin } from '@tapwright/core';
import { dwt2dEic, dwtEic, dwtLattice, dwtPeRpa, dwtPipe2, dwtRpa } from './architectures.js';

export { dwt2dEic, dwtEic, dwtLattice, dwtPeRpa, dwtPipe2, dwtRpa };

// The schedules that their control is derived from
export { compressorLayers } from './schedules/compressor.js';
export type { CompressorLayer } from './schedules/compressor.js';
export { instructionsFor, interleavedSchedule } from './schedules/microcode.js';
export type {
  Addition,
  Instruction,
  InterleavedFrame,
  SymmetricFilter,
} from './schedules/microcode.js';
export type { Operation, PeriodicFrame } from './schedules/operation.js';
export { periodicPyramidSchedule } from './schedules/periodic-pyramid.js';
export { perLevelSchedule, twoStageSchedule } from './schedules/pipeline.js';
export type { StageTiming } from './schedules/pipeline.js';
export { pyramidSchedule } from './schedules/pyramid.js';
export type { Pyramid } from './schedules/pyramid.js';

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/dwt-schedulers',
  architectures: [dwtRpa, dwtPeRpa, dwtPipe2, dwtEic, dwtLattice, dwt2dEic],
};
export default plugin;
