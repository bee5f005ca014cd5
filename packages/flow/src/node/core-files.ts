import { readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, listed } from '@tapwright/core';
import { fingerprint } from '@tapwright/emit';
import type { Files } from '@tapwright/emit';
import { readConfig } from '../config.js';
import { DraftFile, sizeOfReplaced } from './draft-file.js';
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

/** The fingerprints in the manifest of an earlier build, if there is one. */
function recordedFiles(manifestPath: string): Readonly<Record<string, string>> | undefined {
  try {
    return readConfig(openSource(manifestPath)).files;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * Refuses to go on if writing would lose someone's work. A file may be replaced if the manifest
 * beside it shows that it is as Tapwright wrote it, or if it has that content already.
 */
export function checkCoreFolder({ folder, name, force }: Destination, files: Partial<Files>): void {
  const manifest = `${name}.json`;
  const recorded = recordedFiles(join(folder, manifest));
  const foreign = Object.entries(files).filter(([file, text]) => {
    const path = join(folder, file);
    if (sizeOfReplaced(path) === 0 || force) return false;
    if (file === manifest) return recorded === undefined;
    const present = attempt('read', path, () => readFileSync(path, 'utf8'));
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
function outdatedFiles({ folder, name }: Destination, files: Files): string[] {
  const recorded = recordedFiles(join(folder, `${name}.json`)) ?? {};
  return Object.entries(recorded).flatMap(([file, print]) => {
    const path = join(folder, file);
    if (file in files || file !== basename(file) || !file.startsWith(name)) return [];
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile && fingerprint(attempt('read', path, () => readFileSync(path, 'utf8'))) === print
      ? [path]
      : [];
  });
}

/** Writes all the files or none, and returns their paths. */
export function writeCoreFiles(destination: Destination, files: Files): string[] {
  checkCoreFolder(destination, files);
  const outdated = outdatedFiles(destination, files);
  const drafts: DraftFile[] = [];
  try {
    for (const [file, text] of Object.entries(files)) {
      const draft = new DraftFile(join(destination.folder, file));
      drafts.push(draft);
      draft.append(text);
    }
    for (const draft of drafts) draft.commit();
    for (const path of outdated) attempt('write', path, () => rmSync(path));
    return drafts.map(({ path }) => path);
  } finally {
    for (const draft of drafts.toReversed()) draft.discard();
  }
}
