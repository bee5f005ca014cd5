export { isSettingsFile, readInstances } from './files/index.js';
