export { isSettingsFile, readInstances, SETTINGS_FILE_LIMITS } from './files/index.js';
export type { Instance, Setting } from './files/index.js';
export type { FileFinder } from './mapping/given-taps.js';
export { parametersOf } from './mapping/parameters.js';
export type { ImportRequest } from './mapping/parameters.js';
