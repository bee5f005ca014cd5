import { at, InputError } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { isVendorFile, readConfig, readVendorFile, withListsRead } from '@tapwright/flow';
import type { Config, ListOpener, ProjectCore, Registry, VendorFile } from '@tapwright/flow';
import { nearbyFile, openSource } from '@tapwright/flow/node';
import { coefficientSource, within } from './coefficient-input.js';
import { warn } from './terminal.js';

/** A manifest, a configuration, or a vendor's settings, whose parameters are known only with the user's. */
export interface ConfigFile extends Config {
  readonly path: string;
  readonly vendor?: VendorFile;
}

export function openConfig(path: string): ConfigFile {
  const source = openSource(path);
  if (!isVendorFile(source)) return { ...readConfig(source), path };
  const vendor = readVendorFile(source);
  return { kernel: vendor.kernel, parameters: {}, path, vendor };
}

export interface Import {
  readonly instance?: string;
  readonly overrides: Values;
  /** Where the paths among the overrides start. */
  readonly folder: string;
}

/** The parameters of one of a vendor's cores, with the overrides among them. */
export function importedParameters(
  registry: Registry,
  { path, vendor }: Required<Pick<ConfigFile, 'path' | 'vendor'>>,
  { instance, overrides, folder }: Import,
): Values {
  const { kernel } = at(registry.architecturesOf(vendor.kernel), 0);
  const open: ListOpener = (text) => coefficientSource(text, folder);
  return vendor.configFor({
    instance,
    overrides: withListsRead(registry, kernel, overrides, open, warn),
    findFile: (named) => nearbyFile(path, named, warn),
    warn,
  }).parameters;
}

/** A project's core with the parameters of the file that it names, if any. `overrides` are on top of its own. */
export function withImport(
  registry: Registry,
  entry: Config & Pick<ProjectCore, 'config' | 'instance'>,
  folder: string,
  overrides: Values,
): Config {
  const parameters = { ...entry.parameters, ...overrides };
  if (entry.config === undefined) return { ...entry, parameters };
  const { path, vendor } = openConfig(within(folder, entry.config));
  if (!vendor) {
    throw new InputError(
      `"config" is ${path}, but it must be an .xci or a Tcl script. Copy the parameters of a manifest into the project.`,
    );
  }
  const request = { instance: entry.instance, overrides: parameters, folder };
  return {
    ...entry,
    kernel: vendor.kernel,
    parameters: importedParameters(registry, { path, vendor }, request),
  };
}
