export { YosysPool } from '@tapwright/synth/node';
export { checkCoreFolder, writeCoreFiles } from './node/core-files.js';
export { discardDrafts } from './node/draft-file.js';
export { openSource } from './node/file-source.js';
export { ResultFile } from './node/result-file.js';
