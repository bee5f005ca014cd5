export { build, buildOptions } from './build.js';
export type { Build, BuildOptions } from './build.js';
export { coreView } from './catalog/entry.js';
export type {
  BlockDiagram,
  Catalog,
  CatalogEntry,
  CoreView,
  FailedEntry,
  PassedEntry,
  Waveform,
} from './catalog/format.js';
export { chooseCore } from './choose.js';
export type { Chosen, HardBlockLimits } from './choose.js';
export { readConfig } from './config.js';
export type { Config } from './config.js';
export { explore } from './explore.js';
export type { Point, Sweep } from './explore.js';
export { explorationFiles } from './explore-files.js';
export { listParameterOf, readingOptions, readList, typedList } from './list-parameters.js';
export type { ListParameter } from './list-parameters.js';
export { failedChecks, measure } from './measure.js';
export type { Services, Subject } from './measure.js';
export { PluginError } from './plugin-check.js';
export type { Progress } from './progress.js';
export type { Project, ProjectCore } from './project.js';
export { projectJsonSchema } from './project-json-schema.js';
export { Registry } from './registry.js';
export type { Choice } from './registry.js';
export { simulateOptions } from './simulation/sample-beats.js';
export {
  commandFor,
  parametersByKey,
  resolveSettings,
  settingsFromValues,
  valueFromText,
} from './settings.js';
export type { Resolved, Settings } from './settings.js';
export { parseShard } from './shard.js';
export type { Shard } from './shard.js';
export { simulate } from './simulation/simulate.js';
export type { Simulation } from './simulation/simulate.js';
export { verify } from './verify.js';

// What applications need of the packages behind this one
export { citation, COMPONENT_FILE, VHDL_CHECK_NOTE } from '@tapwright/emit';
export { runYosysHere, SynthesisError } from '@tapwright/synth';
