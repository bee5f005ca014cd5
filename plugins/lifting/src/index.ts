import type { Plugin } from '@tapwright/core';
import {
  dwt2dLine,
  dwt2dStrip,
  dwtLifting,
  liftDirect,
  liftLpMult,
  liftLpShift,
} from './architectures.js';

export { dwt2dLine, dwt2dStrip, dwtLifting, liftDirect, liftLpMult, liftLpShift };

const plugin: Plugin = {
  contract: 1,
  name: '@tapwright/lifting',
  architectures: [liftDirect, liftLpMult, liftLpShift, dwtLifting, dwt2dLine, dwt2dStrip],
};
export default plugin;
