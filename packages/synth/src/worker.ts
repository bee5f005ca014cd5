export { runYosysHere as default } from './yosys.js';
