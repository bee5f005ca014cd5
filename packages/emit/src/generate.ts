import { designCore, testVectors } from '@tapwright/core';
import type {
  Architecture,
  Core,
  CoreParameters,
  Measurements,
  TestVectors,
} from '@tapwright/core';
import type { z } from 'zod';
import { datasheet, pictureFileName } from './datasheet.js';
import { manifest } from './manifest.js';
import { plotSvg } from './plot.js';
import { summarise } from './summary.js';
import type { Summary } from './summary.js';
import { timelineSvg } from './timeline.js';
import { benchFile } from './verilog/bench.js';
import { coreFile } from './verilog/core-file.js';

/** Texts by file name. */
export type Files = Readonly<Record<string, string>>;

/** A core's files as far as they can be written before it is measured. */
export interface Rendering {
  readonly summary: Summary;
  /** The text of `N.v`. */
  readonly hdl: string;
  /** All the files, with the measurements in the datasheet and the manifest. */
  files(measurements?: Measurements, vectors?: TestVectors): Files;
}

export function render(core: Core): Rendering {
  const { name } = core;
  const summary = summarise(core);
  const hdl = coreFile(core, summary);
  return {
    summary,
    hdl,
    files(measurements = { checks: [] }, vectors = testVectors(core)) {
      const files = {
        [`${name}.v`]: hdl,
        [`${name}_tb.v`]: benchFile(core, vectors),
        [`${name}.md`]: datasheet(core, summary, measurements),
        ...Object.fromEntries(
          summary.plots.map((plot) => [pictureFileName(core, plot), plotSvg(plot)]),
        ),
        ...Object.fromEntries(
          (core.timelines ?? []).map((each) => [pictureFileName(core, each), timelineSvg(each)]),
        ),
      };
      return { ...files, [`${name}.json`]: manifest(core, measurements, files) };
    },
  };
}

/** Values in, files out, and the same bytes every time. Nothing is verified or measured. */
export function generate<Schema extends z.ZodObject, Spec, Options extends z.ZodObject>(
  architecture: Architecture<Schema, Spec, Options>,
  parameters: NoInfer<CoreParameters<Schema, Options>>,
): { core: Core; files: Files } {
  const core = designCore(architecture, parameters);
  return { core, files: render(core).files() };
}
