// All of Tapwright's own code runs here, off the page's thread.
import {
  at,
  commonParameters,
  describeParameters,
  InputError,
  shapeParameters,
} from '@tapwright/core';
import type { Parameter, Plugin, Problem, Resources } from '@tapwright/core';
import {
  build,
  buildOptions,
  chooseCore,
  commandFor,
  coreView,
  isVendorFile,
  listParameterOf,
  readList,
  readVendorFile,
  Registry,
  resolveSettings,
  runYosysHere,
  settingsFromValues,
  valueFromText,
} from '@tapwright/flow';
import type { CoreView, Settings } from '@tapwright/flow';
import { coefficientFileOptions, sourceOf } from '@tapwright/formats';
import { expose } from 'comlink';

const plugins = import.meta.glob<Plugin>('../../../../plugins/*/src/index.ts', {
  eager: true,
  import: 'default',
});
const registry = new Registry(Object.values(plugins));

export interface ArchitectureForm {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly Parameter[];
  readonly presets: readonly { readonly name: string; readonly settings: Settings }[];
}

export interface KernelForm {
  readonly name: string;
  readonly summary: string;
  readonly parameters: readonly Parameter[];
  /** Parameters of which only one may be set. */
  readonly alternatives: readonly string[];
  readonly architectures: readonly ArchitectureForm[];
}

export interface Forms {
  readonly kernels: readonly KernelForm[];
  readonly common: readonly Parameter[];
  readonly fileOptions: readonly Parameter[];
}

export interface Generated {
  readonly name: string;
  readonly title: string;
  readonly hdl: string;
  readonly command: string;
  readonly clocksPerSample: number;
  readonly latency: number;
  readonly resources?: Resources;
  readonly view: CoreView;
  /** Missing if a check failed. */
  readonly files?: Readonly<Record<string, string>>;
}

/** A value, unless there are problems. */
export interface Answer<Value> {
  readonly value?: Value;
  readonly problems: readonly Problem[];
  readonly notes: readonly string[];
}

async function answer<Value>(
  work: (note: (message: string) => void) => Value | Promise<Value>,
): Promise<Answer<Value>> {
  const notes: string[] = [];
  try {
    return { value: await work((message) => notes.push(message)), problems: [], notes };
  } catch (error) {
    return {
      problems: error instanceof InputError ? error.problems : [{ message: String(error) }],
      notes,
    };
  }
}

const service = {
  forms: (): Forms => ({
    kernels: registry.kernels.map(({ name, summary, parameters, alternatives = [] }) => ({
      name,
      summary,
      alternatives,
      parameters: describeParameters(parameters),
      architectures: registry.architecturesOf(name).map((each) => ({
        name: each.name,
        summary: each.summary,
        options: describeParameters(each.options),
        presets: each.presets.map((preset) => ({
          name: preset.name,
          settings: settingsFromValues(preset.parameters),
        })),
      })),
    })),
    common: [commonParameters, shapeParameters].flatMap(describeParameters),
    fileOptions: describeParameters(coefficientFileOptions),
  }),

  /** The settings that a file stands for. `settings` include those on how to read it. */
  readFile: (file: File, settings: Settings): Promise<Answer<Settings>> =>
    answer(async (note) => {
      const { kernel } = at(registry.architecturesOf(settings.kernel), 0);
      const list = listParameterOf(kernel);
      if (!list) throw new InputError(`${kernel.name} reads no file.`);
      const known = [kernel.parameters, coefficientFileOptions].flatMap(describeParameters);
      const values = known.flatMap((each) => {
        const text = settings[each.key];
        return text === undefined ? [] : [[each.key, valueFromText(each, text)] as const];
      });
      const source = sourceOf(file.name, new Uint8Array(await file.arrayBuffer()));
      return settingsFromValues(readList(list, source, Object.fromEntries(values), note));
    }),

  /** All the settings that a vendor's file among these stands for. */
  importFiles: (files: readonly File[], choices: Settings): Promise<Answer<Settings>> =>
    answer(async (note) => {
      const sources = await Promise.all(
        files.map(async (file) => sourceOf(file.name, new Uint8Array(await file.arrayBuffer()))),
      );
      const source = sources.find(isVendorFile) ?? at(sources, 0);
      const { instance, inputWidth } = choices;
      const { kernel, parameters } = readVendorFile(source).configFor({
        instance: instance || undefined,
        overrides: inputWidth ? { width: valueFromText({ type: 'integer' }, inputWidth) } : {},
        findFile: (path) => sources.find(({ name }) => name === path.split(/[\\/]/).at(-1)),
        warn: note,
      });
      return settingsFromValues({ kernel, ...parameters });
    }),

  /** Yosys is loaded only if `isEstimated`. */
  generate: (settings: Settings, isEstimated: boolean): Promise<Answer<Generated>> =>
    answer(async (note) => {
      const { architectures, parameters } = resolveSettings(registry, settings, note);
      const { core, reason } = chooseCore(architectures, parameters);
      [...core.warnings, ...(reason ? [reason] : [])].forEach(note);
      const result = await build(core, buildOptions.parse({}), {
        yosys: isEstimated ? runYosysHere : undefined,
      });
      const view = await coreView(core, result);
      return {
        name: core.name,
        title: result.summary.title,
        hdl: core.hdl,
        // With the architecture that was chosen, it gives the same core whatever plugins are installed.
        command: commandFor(core.architecture, { ...view.settings, ...settings }),
        clocksPerSample: core.claims.clocksPerSample,
        latency: core.claims.latency,
        resources: result.measurements.resources,
        view,
        files: result.failures.length === 0 ? result.files : undefined,
      };
    }),
};

export type Service = typeof service;
expose(service);
