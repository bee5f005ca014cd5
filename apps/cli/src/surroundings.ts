import { InputError, listed } from '@tapwright/core';
import { Registry } from '@tapwright/flow';
import { findProjectFile, loadPlugins, pluginsAround, readProjectFile } from '@tapwright/flow/node';
import type { ProjectFile } from '@tapwright/flow/node';
import type { GlobalFlags } from './global-flags.js';
import { PACKAGE_FOLDER } from './installation.js';
import { warn } from './terminal.js';

/** What a command finds around the folder that it works in. */
export interface Surroundings {
  readonly registry: Registry;
  /** Throws if there is no project file, or if it is faulty. */
  readonly requireProject: () => ProjectFile;
}

/** A faulty file is no reason to stop a command that needs none, unless it was asked for. */
async function projectAround(
  folder: string,
  named: string | undefined,
): Promise<ProjectFile | InputError | undefined> {
  if (named !== undefined) return readProjectFile(named);
  const path = findProjectFile(folder, warn);
  if (path === undefined) return undefined;
  try {
    return await readProjectFile(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return new InputError(`${path} cannot be used. Correct it.`);
  }
}

/** Loads our own plugins, then the dependencies, then those of the project file and of the flags. */
export async function surroundingsOf(folder: string, flags: GlobalFlags): Promise<Surroundings> {
  const found = await projectAround(folder, flags.project);
  const project = found instanceof InputError ? undefined : found;
  const references = [
    ...pluginsAround(PACKAGE_FOLDER),
    ...(project ? pluginsAround(project.folder) : []),
    ...pluginsAround(folder),
    ...(project?.plugins.map((specifier) => ({ specifier, from: project.folder })) ?? []),
    ...flags.plugins.map((specifier) => ({ specifier, from: '.' })),
  ];
  const registry = new Registry(await loadPlugins(references, warn));
  const requireProject = (): ProjectFile => {
    if (project) return project;
    if (found instanceof InputError) throw found;
    const kernels = listed(
      registry.kernels.map(({ name }) => name),
      'or',
    );
    throw new InputError(
      `The kernel is missing. Use ${kernels}, or list your cores in tapwright.config.json.`,
      'kernel',
    );
  };
  return { registry, requireProject };
}
