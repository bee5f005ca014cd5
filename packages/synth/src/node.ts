export { cacheFolder } from './node/cache.js';
export { YosysPool } from './node/pool.js';
