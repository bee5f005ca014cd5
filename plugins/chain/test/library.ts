import firClassic from '@tapwright/fir-classic';
import firDa from '@tapwright/fir-da';
import { Registry } from '@tapwright/flow';
import lifting from '@tapwright/lifting';
import plugin from '../src/index.js';

/** The chain as the command line has it, with some plugins to draw on. */
export function chainWith(...more) {
  return new Registry([plugin, firClassic, firDa, lifting, ...more]).architecturesOf('chain')[0];
}
