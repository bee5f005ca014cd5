import type { Plugin } from '@tapwright/core';
import {
  dtcwt2dMuxDa,
  dtcwt2dReduced,
  dtcwt2dSplitLift,
  dtcwt2dSystolic,
  dtcwt2dZeroPad,
  dtcwt3dSplitLift,
  dtcwtMuxDa,
  dtcwtReduced,
  dtcwtSplitLift,
  dtcwtSystolic,
  dtcwtZeroPad,
} from './architectures.js';

export * from './architectures.js';

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/dtcwt',
  architectures: [
    dtcwtSplitLift,
    dtcwtReduced,
    dtcwtMuxDa,
    dtcwtZeroPad,
    dtcwtSystolic,
    dtcwt2dSplitLift,
    dtcwt2dReduced,
    dtcwt2dMuxDa,
    dtcwt2dZeroPad,
    dtcwt2dSystolic,
    dtcwt3dSplitLift,
  ],
};
export default plugin;
