import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { forShell, InputError, quoted } from '@tapwright/core';
import type { Registry } from '@tapwright/flow';
import { readPackageJson, writeFiles } from '@tapwright/flow/node';
import type { Command } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { cleanUpOnExit } from '../clean-exit.js';
import { jsonText, packageFiles, sortedByKey } from '../new-plugin/package-files.js';
import type { NewPlugin } from '../new-plugin/package-files.js';
import { standaloneTooling, WORKSPACE_TOOLING, workspaceAround } from '../new-plugin/tooling.js';
import type { Surroundings } from '../surroundings.js';
import { print } from '../terminal.js';

const PREFIX = 'tapwright-plugin-';
const FIRST_VERSION = '0.1.0';

export function defineNew(command: Command, { registry }: Surroundings): void {
  command
    .argument(
      '<name>',
      'Names the architecture, the package and its folder, such as my-fir or @acme/my-fir.',
    )
    .option(
      '--out <DIR>',
      "The folder to make. By default NAME, or plugins/NAME in Tapwright's repository.",
    )
    .action((given: string, { out }: { out?: string }) => {
      const scope = /^@[a-z0-9][a-z0-9._-]*\//.exec(given)?.[0] ?? '';
      const shortName = basename(given);
      const architecture = architectureName(shortName, registry);
      const here = workspaceAround('.');
      const isPath = scope === '' && shortName !== given;
      const usual =
        here && !isPath
          ? relative('.', join(here, 'plugins', architecture))
          : given.slice(scope.length);
      const folder = out ?? usual;
      requireEmpty(folder);

      cleanUpOnExit();
      const workspace = workspaceAround(folder);
      const isOurs =
        workspace !== undefined && dirname(resolve(folder)) === join(workspace, 'plugins');
      const packageName = isOurs
        ? `@tapwright/${basename(resolve(folder))}`
        : scope + PREFIX + architecture;
      const plugin = { packageName, architecture, folder };
      const steps = isOurs ? addToWorkspace(plugin, workspace) : standAlone(plugin);
      print(
        `Made ${packageName} in ${folder}. Its circuit is in src/index.ts. Next:\n\n${steps.map((step) => `  ${step}`).join('\n')}`,
      );
    });
}

function architectureName(given: string, registry: Registry): string {
  const name = given.startsWith(PREFIX) ? given.slice(PREFIX.length) : given;
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) || name.length > 40) {
    const nearest =
      name
        .toLowerCase()
        .match(/[a-z][a-z0-9]*/g)
        ?.join('-')
        .slice(0, 30) ?? 'my-fir';
    throw new InputError(
      `The name is ${quoted(given)}, but it must be up to 40 lower-case letters and digits, joined by hyphens. Try ${nearest}.`,
    );
  }
  const owner = registry.entries.find(
    ({ architecture }) => architecture.kernel.name === 'fir' && architecture.name === name,
  );
  if (owner)
    throw new InputError(`${owner.plugin.name} has fir by ${name} already. Choose another name.`);
  return name;
}

function requireEmpty(folder: string): void {
  if (!existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0))
    return;
  throw new InputError(`${folder} exists already. Choose another name, or another --out.`);
}

/** Writes the plugin, and gives the commands that come next. */
function standAlone(plugin: NewPlugin): string[] {
  const { folder, architecture } = plugin;
  writeFiles(folder, packageFiles(plugin, standaloneTooling(folder), FIRST_VERSION));
  return [
    `cd ${forShell(folder)}`,
    'npm install',
    'npm test',
    `npx tapwright build fir --preset ${architecture}-smooth`,
  ];
}

/** The `tapwright` package carries the plugins that it depends on. */
function addToWorkspace(plugin: NewPlugin, workspace: string): string[] {
  writeFiles(plugin.folder, packageFiles(plugin, WORKSPACE_TOOLING, packageJson.version));
  const folder = join(workspace, 'apps', 'cli');
  const manifest = readPackageJson(folder);
  const dependencies = sortedByKey({
    ...manifest.dependencies,
    [plugin.packageName]: WORKSPACE_TOOLING.range,
  });
  writeFiles(folder, { 'package.json': jsonText({ ...manifest, dependencies }) });
  return [
    'npm run setup -- --update-lockfile',
    `npx vitest run plugins/${basename(resolve(plugin.folder))}`,
    `npx tapwright build fir --preset ${plugin.architecture}-smooth`,
  ];
}
