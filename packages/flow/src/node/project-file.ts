import { existsSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { InputError, listed } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { naming, parseJson } from '@tapwright/formats';
import { listsCores } from '../projects/config.js';
import { parseProject } from '../projects/project.js';
import type { Project } from '../projects/project.js';
import { isVendorFile } from '../projects/vendor-files.js';
import { openSource } from './file-source.js';
import { causeOf, findUp, importPath } from './modules.js';

const PROJECT_FILES = ['json', 'js', 'mjs', 'ts', 'mts'].map((type) => `tapwright.config.${type}`);

export interface ProjectFile extends Project {
  readonly path: string;
  /** Where its paths start. */
  readonly folder: string;
}

/** The `tapwright.config` in a folder or above it, as a path from the present one. */
export function findProjectFile(folder: string, warn: Warn): string | undefined {
  const found = findUp(folder, PROJECT_FILES);
  if (found === undefined) return undefined;
  const path = relative('.', found);
  const others = PROJECT_FILES.filter(
    (name) => name !== basename(path) && existsSync(join(dirname(path), name)),
  );
  if (others.length > 0)
    warn(`${path} is used, and not ${listed(others, 'or')} beside it. Keep only one.`);
  return path;
}

function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/.test(path);
}

/** Tells a project file from a manifest. */
export function isProjectFile(path: string): boolean {
  if (isModule(path) || PROJECT_FILES.includes(basename(path))) return true;
  const source = openSource(path);
  if (isVendorFile(source)) return false;
  try {
    return listsCores(parseJson(source));
  } catch (error) {
    throw naming(source, error);
  }
}

async function contentOf(path: string): Promise<unknown> {
  try {
    return (await importPath(path)).default;
  } catch (error) {
    throw new InputError(`It cannot be run: ${causeOf(error)}. Correct it there.`);
  }
}

/** Reads JSON, or runs a module whose default export has the same shape. */
export async function readProjectFile(path: string): Promise<ProjectFile> {
  const source = openSource(path);
  try {
    const content = isModule(path) ? await contentOf(path) : parseJson(source);
    return { ...parseProject(content), path, folder: dirname(path) };
  } catch (error) {
    throw naming(source, error);
  }
}
