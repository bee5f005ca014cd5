import { at, flagOf, groupBy, InputError, listed, missingFeature, quoted } from '@tapwright/core';
import type { Architecture, Kernel, Library, Plugin, Values } from '@tapwright/core';
import { chooseCore } from '../choosing/choose.js';
import { requireOneKernelToAName } from './kernel-names.js';

/** What the user said about which architecture they want. */
export interface Choice {
  readonly kernel?: string;
  readonly arch?: string;
  readonly preset?: string;
}

/** The kernels and architectures of some plugins. */
export class Registry {
  readonly entries: readonly { readonly architecture: Architecture; readonly plugin: Plugin }[];
  readonly #byKernel: ReadonlyMap<string, Architecture[]>;

  constructor(plugins: readonly Plugin[]) {
    requireOneKernelToAName(plugins);
    const library: Library = {
      kernel: (name) => at(this.architecturesOf(name), 0).kernel,
      design: ({ parameters, ...choice }) => {
        const architectures = this.withFeatures(this.candidates(choice), parameters);
        return chooseCore(architectures, { ...parameters, preset: choice.preset }).core;
      },
    };
    this.entries = plugins.flatMap((plugin) =>
      plugin.architectures.map((each) => ({ architecture: each.using?.(library) ?? each, plugin })),
    );
    const architectures = this.entries
      .map(({ architecture }) => architecture)
      .sort((a, b) => a.kernel.name.localeCompare(b.kernel.name, 'en'));
    this.#byKernel = groupBy(architectures, ({ kernel }) => kernel.name);
  }

  get kernels(): Kernel[] {
    return [...this.#byKernel.values()].map((architectures) => at(architectures, 0).kernel);
  }

  /** The name of the package that has an architecture. */
  pluginOf(wanted: Architecture): string {
    return at(
      this.entries.filter(({ architecture }) => architecture === wanted),
      0,
    ).plugin.name;
  }

  architecturesOf(kernel: string | undefined): readonly Architecture[] {
    const architectures = this.#byKernel.get(kernel ?? '');
    if (architectures) return architectures;
    const fault =
      kernel === undefined ? 'The kernel is missing' : `There is no kernel ${quoted(kernel)}`;
    const others =
      kernel === undefined ? '' : ' Others need their plugin: install it, or use --plugin.';
    throw new InputError(
      `${fault}. Use ${listed([...this.#byKernel.keys()], 'or')}.${others}`,
      'kernel',
    );
  }

  /** Those of some candidates that have every feature that is asked for. If none has, the error names others. */
  withFeatures(candidates: readonly Architecture[], parameters: Values): readonly Architecture[] {
    const isAble = (architecture: Architecture): boolean =>
      missingFeature(architecture, parameters) === undefined;
    if (candidates.some(isAble)) return candidates.filter(isAble);
    const { kernel, name } = at(candidates, 0);
    const missing = missingFeature(at(candidates, 0), parameters) as string;
    const able = this.architecturesOf(kernel.name)
      .filter(isAble)
      .map((each) => each.name);
    const wayOut =
      able.length > 0
        ? `Use --arch ${listed(able, 'or')}.`
        : 'No installed architecture can do all that is asked. Leave it out.';
    throw new InputError(
      `${flagOf(missing)} is given, but ${kernel.name} by ${name} cannot do that. ${wayOut}`,
      missing,
    );
  }

  /** The architecture that is named, or else those that have the preset, or else all. */
  candidates({ kernel, arch, preset }: Choice): readonly Architecture[] {
    const architectures = this.architecturesOf(kernel);
    if (arch === undefined) {
      if (preset === undefined) return architectures;
      const owners = architectures.filter(({ presets }) =>
        presets.some(({ name }) => name === preset),
      );
      if (owners.length > 0) return owners;
      const presets = architectures.flatMap((each) => each.presets.map(({ name }) => name));
      throw new InputError(
        `--preset is ${quoted(preset)}, but ${kernel} has ${listed(presets, 'and')}.`,
        'preset',
      );
    }
    const named = architectures.filter(({ name }) => name === arch);
    if (named.length > 0) return named;
    const names = listed(
      architectures.map(({ name }) => name),
      'or',
    );
    throw new InputError(
      `--arch is ${quoted(arch)}, but ${kernel} is built by ${names}. Others need their plugin: install it, or use --plugin.`,
      'arch',
    );
  }
}
