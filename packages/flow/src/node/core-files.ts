import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, listed } from '@tapwright/core';
import { COMPONENT_FILE, fingerprint } from '@tapwright/emit';
import type { Files } from '@tapwright/emit';
import { readConfig } from '../projects/config.js';
import type { Config } from '../projects/config.js';
import { sizeOfReplaced, writeFiles } from './draft-file.js';
import { openSource } from './file-source.js';
import { attempt } from './system-errors.js';

/** Where a core's files go. */
export interface Destination {
  readonly folder: string;
  /** The name of the core, and so of its manifest. */
  readonly name: string;
  /** Replace files whoever wrote them. */
  readonly force?: boolean;
}

/** The manifest of an earlier build, if there is one. */
export function earlierManifest({ folder, name }: Destination): Config | undefined {
  try {
    return readConfig(openSource(join(folder, `${name}.json`)));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function textIfFile(path: string): string | undefined {
  return attempt('read', path, () =>
    statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8') : undefined,
  );
}

/** A folder has room for one `component.xml`. A core that comes second gets a name of its own. */
export function componentFileFor(destination: Destination): string {
  const { folder, name } = destination;
  if (sizeOfReplaced(join(folder, COMPONENT_FILE)) === 0) return COMPONENT_FILE;
  const isOwn = textIfFile(join(folder, COMPONENT_FILE))?.includes(`<spirit:modelName>${name}<`);
  return isOwn ? COMPONENT_FILE : `${name}_${COMPONENT_FILE}`;
}

/**
 * Refuses to go on if writing would lose someone's work. A file may be replaced if the manifest
 * beside it shows that it is as Tapwright wrote it, or if it has that content already.
 */
export function checkCoreFolder(destination: Destination, files: Partial<Files>): void {
  const { folder, name, force } = destination;
  const manifest = `${name}.json`;
  const recorded = earlierManifest(destination)?.files;
  const foreign = Object.entries(files).filter(([file, text]) => {
    const path = join(folder, file);
    if (sizeOfReplaced(path) === 0 || force) return false;
    if (file === manifest) return recorded === undefined;
    const present = textIfFile(path) ?? '';
    return present !== text && fingerprint(present) !== recorded?.[file];
  });
  if (foreign.length === 0) return;
  const paths = listed(
    foreign.map(([file]) => join(folder, file)),
    'and',
  );
  throw new InputError(
    `${paths} would be replaced, but ${foreign.length > 1 ? 'they are' : 'it is'} not as ` +
      'Tapwright wrote it. Choose another --out or --name, or use --force.',
    'out',
  );
}

/** The files of an earlier build that this one lacks, and that nobody has changed since. */
function outdatedFiles(destination: Destination, files: Files): string[] {
  const { folder, name } = destination;
  return Object.entries(earlierManifest(destination)?.files ?? {}).flatMap(([file, print]) => {
    const isOwn = file === basename(file) && (file.startsWith(name) || file === COMPONENT_FILE);
    if (file in files || !isOwn) return [];
    const text = textIfFile(join(folder, file));
    return text !== undefined && fingerprint(text) === print ? [join(folder, file)] : [];
  });
}

/** Removes a core whole, if none of its files has been changed. Says whether it did. */
export function removeCoreFiles(destination: Destination): boolean {
  const { folder, name } = destination;
  const recorded = earlierManifest(destination)?.files;
  if (!recorded) return false;
  const unchanged = outdatedFiles(destination, {});
  const present = Object.keys(recorded).filter((file) => existsSync(join(folder, file)));
  if (unchanged.length < present.length) return false;
  for (const path of [...unchanged, join(folder, `${name}.json`)])
    attempt('write', path, () => rmSync(path));
  return true;
}

/** Writes all the files or none, and returns their paths. */
export function writeCoreFiles(destination: Destination, files: Files): string[] {
  checkCoreFolder(destination, files);
  const outdated = outdatedFiles(destination, files);
  const paths = writeFiles(destination.folder, files);
  for (const path of outdated) attempt('write', path, () => rmSync(path));
  return paths;
}
