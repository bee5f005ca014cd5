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
export { chooseCore } from './choosing/choose.js';
export type { Chosen, HardBlockLimits } from './choosing/choose.js';
export { isVendorFile, readVendorFile } from './projects/vendor-files.js';
export type { VendorFile, VendorRequest } from './projects/vendor-files.js';
export { readConfig } from './projects/config.js';
export type { Config } from './projects/config.js';
export { explore } from './choosing/explore.js';
export type { Point, Sweep } from './choosing/explore.js';
export { explorationFiles } from './choosing/explore-files.js';
export {
  listParameterOf,
  listParametersOf,
  readingOptions,
  readList,
  typedList,
} from './parameters/list-parameters.js';
export type { ListParameter } from './parameters/list-parameters.js';
export { withListsRead } from './parameters/lists-read.js';
export type { ListOpener } from './parameters/lists-read.js';
export { failedChecks, measure } from './checking/measure.js';
export type { Services, Subject } from './checking/measure.js';
export { PluginError } from './registry/plugin-check.js';
export type { Progress } from './progress.js';
export type { Project, ProjectCore } from './projects/project.js';
export { projectJsonSchema } from './projects/project-json-schema.js';
export { Registry } from './registry/registry.js';
export type { Choice } from './registry/registry.js';
export type { TimedChange } from './simulating/changes.js';
export { simulateOptions } from './simulating/input.js';
export {
  commandFor,
  parametersByKey,
  resolveSettings,
  settingsFromValues,
  valueFromText,
} from './parameters/settings.js';
export type { Resolved, Settings } from './parameters/settings.js';
export { parseShard } from './shard.js';
export type { Shard } from './shard.js';
export { simulate } from './simulating/simulate.js';
export type { Simulation, SourceSimulation } from './simulating/simulate.js';
export { verify } from './checking/verify.js';

// What applications need of the packages behind this one
export { citation, COMPONENT_FILE, VHDL_CHECK_NOTE } from '@tapwright/emit';
export { runYosysHere, SynthesisError } from '@tapwright/synth';
