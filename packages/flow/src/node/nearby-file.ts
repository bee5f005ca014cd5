import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError, listed } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import type { ByteSource } from '@tapwright/formats';
import { openSource } from './file-source.js';

const MOST_LEVELS_UP = 3;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function foldersIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

/** The nearest come first. Folders beside this one belong to other cores, and are left out. */
function* placesAround(folder: string): Generator<string[]> {
  yield [folder];
  yield foldersIn(folder);
  for (let up = 1; up <= MOST_LEVELS_UP; up++)
    yield [join(folder, ...Array<string>(up).fill('..'))];
}

/** Opens the file that `owner` names by a path which may be another machine's. It is then looked for by its base name. */
export function nearbyFile(owner: string, path: string, warn: Warn): ByteSource | undefined {
  const folder = dirname(owner);
  const portable = path.replaceAll('\\', '/');
  const stated = isAbsolute(portable) ? portable : join(folder, portable);
  if (isFile(stated)) return openSource(stated);

  const base = portable.slice(portable.lastIndexOf('/') + 1);
  for (const places of placesAround(folder)) {
    const found = places.map((place) => join(place, base)).filter(isFile);
    const [first] = found;
    if (first === undefined) continue;
    if (
      found.some((other) => other !== first && !readFileSync(other).equals(readFileSync(first)))
    ) {
      throw new InputError(
        `Its coefficient file may be ${listed(found, 'or')}, which differ. Give the right one with --coeffs.`,
      );
    }
    warn(`The path of ${base} in ${owner} leads nowhere, so ${first} is used.`);
    return openSource(first);
  }
  return undefined;
}
