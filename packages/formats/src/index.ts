export { holdsWords } from './coefficients/open.js';
export { coefficientFileOptions } from './coefficients/options.js';
export type { CoefficientFileOptions } from './coefficients/options.js';
export { holdsSections, readCoefficients, readIndices, readMatrix } from './coefficients/read.js';
export type { CoefficientFile } from './coefficients/read.js';
export { coefficientText } from './coefficients/write.js';
export { csvText } from './csv.js';
export { readSamples, sampleFormatOf, sampleWriter, storesChannels } from './samples/files.js';
export type {
  ByteSink,
  SampleLayout,
  SampleOptions,
  Samples,
  SampleWriter,
} from './samples/types.js';
export { extensionOf, naming, requireSize, sourceOf } from './source.js';
export type { ByteSource } from './source.js';
export { textOf } from './text/decode.js';
export { parseJson } from './text/json.js';
export type { Value } from './text/numbers.js';
