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
import { sourceFiles } from './hdl/language.js';
import { LANGUAGES } from './languages.js';
import { manifest } from './manifest.js';
import { fusesocCore } from './packaging/fusesoc.js';
import { COMPONENT_FILE, GUI_SCRIPT, guiFileName, ipXactComponent } from './packaging/ip-xact.js';
import { plotSvg } from './plot.js';
import { summarise } from './summary.js';
import type { Summary } from './summary.js';
import { timelineSvg } from './timeline.js';

/** Texts by file name. */
export type Files = Readonly<Record<string, string>>;

export interface FileOptions {
  /** For the datasheet and the manifest. */
  readonly measurements?: Measurements;
  /** For the bench, if they are at hand already. */
  readonly vectors?: TestVectors;
  /** Another name for `component.xml`, of which a folder can hold only one. */
  readonly componentFile?: string;
}

/** A core's files as far as they can be written before it is measured. */
export interface Rendering {
  readonly summary: Summary;
  /** The core as Yosys can read it, whichever language its files are in. */
  readonly verilog: string;
  files(options?: FileOptions): Files;
}

export function render(core: Core): Rendering {
  const { name } = core;
  const summary = summarise(core);
  const verilog = LANGUAGES.verilog.coreFile(core, summary);
  const language = LANGUAGES[core.hdl];
  const sources = sourceFiles(name, language);
  return {
    summary,
    verilog,
    files(options = {}) {
      const {
        measurements = { checks: [] },
        vectors = testVectors(core),
        componentFile = COMPONENT_FILE,
      } = options;
      const pictures = [
        ...[...summary.plots, ...(measurements.trial?.plots ?? [])].map(
          (plot) => [pictureFileName(core, plot), plotSvg(plot)] as const,
        ),
        ...(core.timelines ?? []).map(
          (each) => [pictureFileName(core, each), timelineSvg(each)] as const,
        ),
      ];
      const source = core.hdl === 'verilog' ? verilog : language.coreFile(core, summary);
      const model = core.shape?.model && core.architecture.kernel.pythonModel?.(core.spec, core);
      const files = {
        [sources.core]: source,
        [sources.bench]: language.benchFile(core, vectors),
        [`${name}.md`]: datasheet(core, summary, measurements),
        ...Object.fromEntries(pictures),
        [`${name}.core`]: fusesocCore(core, summary),
        [componentFile]: ipXactComponent(core, summary, source),
        [guiFileName(core)]: GUI_SCRIPT,
        ...(model && { [`${name}_model.py`]: model }),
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
