import { basename, dirname } from 'node:path';
import { groupBy, InputError, legalName, listed, parseParameters, quoted } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { buildOptions, chooseCore } from '@tapwright/flow';
import type { Config, ProjectCore, Registry } from '@tapwright/flow';
import type { CatalogItem, ProjectFile } from '@tapwright/flow/node';
import { openConfig, withImport } from './config-file.js';
import { resolveConfig } from './core-build.js';

/** What a vendor's settings describe. */
const IMPORTED_KERNEL = 'fir';

/** A core as some source describes it. */
export interface Wanted {
  readonly name: string;
  readonly config: Config & Pick<ProjectCore, 'kernel' | 'config' | 'instance'>;
  /** Beneath its own parameters. */
  readonly defaults?: Values;
  /** Where its paths start. */
  readonly folder: string;
  readonly checks?: Values;
}

/** Each is named after its kernel and preset, and its architecture too if that is needed. */
export function everyPreset(registry: Registry): Wanted[] {
  const architectures = registry.kernels.flatMap(({ name }) => registry.architecturesOf(name));
  const presets = architectures.flatMap(({ kernel, name: arch, presets: own }) =>
    own.map(({ name: preset }) => ({ kernel: kernel.name, arch, preset })),
  );
  const shortName = ({ kernel, preset }: (typeof presets)[number]): string =>
    legalName(preset.startsWith(kernel) ? preset : `${kernel} ${preset}`);
  const byName = groupBy(presets, shortName);
  return presets.map((each) => {
    const isUnique = byName.get(shortName(each))?.length === 1;
    const name = isUnique
      ? shortName(each)
      : legalName(`${each.kernel} ${each.arch} ${each.preset}`);
    return { name, config: { ...each, parameters: {} }, folder: '.' };
  });
}

export function coresOfProject({ cores, defaults, folder }: ProjectFile): Wanted[] {
  return Object.entries(cores).map(([name, entry]) => ({
    name,
    config: { ...entry, kernel: entry.kernel || IMPORTED_KERNEL },
    defaults,
    folder,
    checks: entry.checks,
  }));
}

/** The core of a manifest, or all those of a vendor's file. */
export function coresOfFile(path: string): Wanted[] {
  const { vendor, ...config } = openConfig(path);
  const { kernel = '', parameters } = config;
  const folder = dirname(path);
  if (vendor) {
    return vendor.instances.map((instance) => ({
      name: legalName(instance),
      config: { kernel, parameters, config: basename(path), instance },
      folder,
    }));
  }
  const name = typeof parameters.name === 'string' ? parameters.name : legalName(kernel);
  return [{ name, config: { ...config, kernel }, folder }];
}

/** Those whose name, kernel, architecture or preset is among some words. */
export function onlyThose(wanted: readonly Wanted[], words: readonly string[]): Wanted[] {
  const matches = ({ name, config }: Wanted, word: string): boolean =>
    [name, config.kernel, config.arch, config.preset].includes(word);
  const idle = words.find((word) => !wanted.some((each) => matches(each, word)));
  if (idle !== undefined) {
    const kernels = [...new Set(wanted.map(({ config }) => config.kernel))];
    throw new InputError(
      `--only is ${quoted(idle)}, but no core has that name, kernel, architecture or preset. Try ${listed(kernels, 'or')}.`,
    );
  }
  return wanted.filter((each) => words.some((word) => matches(each, word)));
}

/** A core for each target. With several, the target ends the name. */
export function onTargets(wanted: readonly Wanted[], targets: readonly string[]): Wanted[] {
  return wanted.flatMap((each) =>
    targets.map((target) => ({
      ...each,
      name: targets.length > 1 ? legalName(`${each.name} ${target}`) : each.name,
      config: { ...each.config, parameters: { ...each.config.parameters, target } },
    })),
  );
}

/** Cores of one name get numbered folders, also where the file system ignores case. */
export function catalogItems(
  wanted: readonly Wanted[],
  registry: Registry,
  overrides: Values,
): CatalogItem[] {
  const counts = new Map<string, number>();
  return wanted.map(({ name, config, defaults, folder, checks = {} }) => {
    const base = legalName(name);
    const count = (counts.get(base.toLowerCase()) ?? 0) + 1;
    counts.set(base.toLowerCase(), count);
    const options = parseParameters(buildOptions, checks);
    const { kernel, arch, preset } = config;
    const design: CatalogItem['design'] = () => {
      const own = withImport(registry, config, folder, { ...overrides, name });
      const request = { ...own, parameters: { ...defaults, ...own.parameters } };
      const { architectures, parameters } = resolveConfig(registry, request, folder);
      return chooseCore(architectures, parameters, options).core;
    };
    return { id: count > 1 ? `${base}-${count}` : base, kernel, arch, preset, options, design };
  });
}
