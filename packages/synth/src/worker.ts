export { placeHere as place } from './nextpnr.js';
export { runYosysHere as yosys } from './yosys.js';
