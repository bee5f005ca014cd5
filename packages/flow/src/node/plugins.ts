import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '@tapwright/core';
import type { Plugin, Warn } from '@tapwright/core';
import { requireOneKernelToAName } from '../registry/kernel-names.js';
import { pluginOf } from '../registry/plugin-check.js';
import { causeOf, findUp, importPath, packageFolder, readPackageJson } from './modules.js';
import type { PackageJson } from './modules.js';

const KEYWORD = 'tapwright-plugin';

/** A path or a package's name, and the folder that it is seen from. */
export interface PluginReference {
  readonly specifier: string;
  readonly from: string;
}

function isPlugin({ name = '', keywords }: PackageJson): boolean {
  const isNamedSo = name.replace(/^@[^/]+\//, '').startsWith(`${KEYWORD}-`);
  return isNamedSo || (Array.isArray(keywords) && keywords.includes(KEYWORD));
}

/** The plugins among the dependencies of the package that a folder is in, and that package itself. */
export function pluginsAround(folder: string): PluginReference[] {
  const path = findUp(folder, ['package.json']);
  if (path === undefined) return [];
  const from = dirname(path);
  const own = readPackageJson(from);
  // Packing shuffles the dependencies, and the order shows in lists and breaks ties of cost.
  const names = Object.keys({
    ...own.dependencies,
    ...own.devDependencies,
    ...own.optionalDependencies,
  }).sort();
  const plugins = names.filter((name) => {
    const installed = packageFolder(name, from);
    // One that is not installed yet is still worth a warning, if its name gives it away.
    return isPlugin(installed === undefined ? { name } : readPackageJson(installed));
  });
  return [...plugins, ...(isPlugin(own) ? [from] : [])].map((specifier) => ({ specifier, from }));
}

function locate({ specifier, from }: PluginReference): string {
  const path = resolve(from, specifier);
  const isPath = /^[./\\]/.test(specifier);
  const found =
    (isPath ? undefined : packageFolder(specifier, from)) ?? (existsSync(path) ? path : undefined);
  if (found !== undefined) return found;
  throw new InputError(
    isPath ? `there is no ${path}` : 'it is neither installed nor a path. Run npm install',
  );
}

function requireNewNames(plugin: Plugin, others: Iterable<Plugin>): void {
  const owners = new Map<string, string>();
  for (const { name: owner, architectures } of [...others, plugin]) {
    for (const { kernel, name } of architectures) {
      const title = `${kernel.name} by ${name}`;
      if (owners.has(title)) {
        throw new InputError(`${owners.get(title)} has ${title} already. Rename the architecture`);
      }
      owners.set(title, owner);
    }
  }
}

/**
 * Loads plugins in turn. One replaces an earlier one of its name. One that cannot be used is left
 * out with a warning, and takes no other with it.
 */
export async function loadPlugins(
  references: readonly PluginReference[],
  warn: Warn,
): Promise<Plugin[]> {
  const plugins = new Map<string, Plugin>();
  const tried = new Set<string>();
  for (const reference of references) {
    try {
      const path = locate(reference);
      if (tried.has(path)) continue;
      tried.add(path);
      const plugin = pluginOf(await importPath(path));
      const others = [...plugins.values()].filter(({ name }) => name !== plugin.name);
      requireOneKernelToAName([...others, plugin]);
      requireNewNames(plugin, others);
      plugins.set(plugin.name, plugin);
    } catch (error) {
      warn(`The plugin ${reference.specifier} is left out: ${causeOf(error)}.`);
    }
  }
  return [...plugins.values()];
}
