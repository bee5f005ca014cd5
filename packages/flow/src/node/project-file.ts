import { dirname, relative } from 'node:path';
import { InputError } from '@tapwright/core';
import { naming, parseJson } from '@tapwright/formats';
import { parseProject } from '../project.js';
import type { Project } from '../project.js';
import { openSource } from './file-source.js';
import { causeOf, findUp, importPath } from './modules.js';

const PROJECT_FILES = ['json', 'js', 'mjs', 'ts', 'mts'].map((type) => `tapwright.config.${type}`);

export interface ProjectFile extends Project {
  readonly path: string;
  /** Where its paths start. */
  readonly folder: string;
}

/** The `tapwright.config` in a folder or above it, as a path from the present one. */
export function findProjectFile(folder: string): string | undefined {
  const path = findUp(folder, PROJECT_FILES);
  return path && relative('.', path);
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
    const content = /\.[cm]?[jt]s$/.test(path) ? await contentOf(path) : parseJson(source);
    return { ...parseProject(content), path, folder: dirname(path) };
  } catch (error) {
    throw naming(source, error);
  }
}
