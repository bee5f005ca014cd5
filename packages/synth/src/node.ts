export { cacheFolder } from './node/cache.js';
export { yosysFolder, YosysPool } from './node/pool.js';
