import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@tapwright/core';
import { GENERATOR } from '@tapwright/emit';
import { naming, parseJson } from '@tapwright/formats';
import { z } from 'zod';
import { CATALOG_VERSION } from '../catalog/format.js';
import type { Catalog, CoreView } from '../catalog/format.js';
import { requireReadable } from '../projects/config.js';
import { removeCoreFiles } from './core-files.js';
import type { Destination } from './core-files.js';
import { sizeOfReplaced, writeFiles } from './draft-file.js';
import { openSource } from './file-source.js';
import { attempt } from './system-errors.js';

const CATALOG = 'catalog.json';

// What it takes to clear up after an earlier build. No name can lead out of the folder.
const ourCatalog = z.object({ generator: z.object({ name: z.literal(GENERATOR) }) });
const siteFileList = z.object({
  siteFiles: z.array(z.string().regex(/^([\w-][\w.-]*\/)*[\w-][\w.-]*$/)),
});
const ourView = z.object({ name: z.string().regex(/^\w+$/), diagram: z.object({}) });

/** Every file under a folder, by its path from there with a prefix. */
export function filesUnder(folder: string, prefix = ''): Record<string, Buffer> {
  const paths = attempt('read', folder, () =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }),
  );
  const files = paths.filter((path) => statSync(join(folder, path)).isFile()).sort();
  return Object.fromEntries(
    files.map((path) => [prefix + path.replaceAll('\\', '/'), readFileSync(join(folder, path))]),
  );
}

function jsonIfAny(path: string): unknown {
  try {
    return parseJson(openSource(path));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The files that an earlier build wrote, besides those of its cores. */
function earlierFiles(folder: string): string[] {
  const path = join(folder, CATALOG);
  const content = jsonIfAny(path);
  if (!ourCatalog.safeParse(content).success) return [];
  try {
    requireReadable(content, CATALOG_VERSION);
  } catch (error) {
    throw naming(openSource(path), error);
  }
  return [CATALOG, ...(siteFileList.safeParse(content).data?.siteFiles ?? [])];
}

/** The folder of a static site: the pages, `catalog.json`, `cores/ID/` and `views/ID.json`. */
export class CatalogFolder {
  readonly #folder: string;
  readonly #force: boolean;
  readonly #earlierFiles: readonly string[];
  /** The files of the pages that the folder does not have yet. */
  readonly #newFiles: Readonly<Record<string, Buffer>>;

  /** Refuses a folder in which one of the site's files is someone else's. */
  constructor(folder: string, site: Readonly<Record<string, Buffer>>, force = false) {
    this.#folder = folder;
    this.#force = force;
    const isPresent = (file: string): boolean => sizeOfReplaced(join(folder, file)) > 0;
    // Asked in this order, a catalog that another shard writes meanwhile does not look foreign.
    const hadCatalog = isPresent(CATALOG);
    this.#earlierFiles = earlierFiles(folder);
    const differing = Object.entries(site).filter(
      ([file, bytes]) => isPresent(file) && !bytes.equals(readFileSync(join(folder, file))),
    );
    const absent = Object.entries(site).filter(([file]) => !isPresent(file));
    this.#newFiles = Object.fromEntries([...differing, ...absent]);
    const replaced = [...differing.map(([file]) => file), ...(hadCatalog ? [CATALOG] : [])];
    const foreign = replaced.find((file) => !this.#earlierFiles.includes(file));
    if (foreign === undefined || force) return;
    throw new InputError(
      `${join(folder, foreign)} would be replaced, but Tapwright did not write it. Choose another --out, or use --force.`,
      'out',
    );
  }

  destinationOf(id: string, name: string): Destination {
    return { folder: join(this.#folder, 'cores', id), name, force: this.#force };
  }

  hasCore(id: string): boolean {
    return existsSync(join(this.#folder, 'cores', id));
  }

  writeView(id: string, view: CoreView): void {
    writeFiles(this.#folder, { [`views/${id}.json`]: JSON.stringify(view) });
  }

  /** The catalog comes last, as it names the rest. */
  writeSite(catalog: Catalog): void {
    writeFiles(this.#folder, {
      ...this.#newFiles,
      [CATALOG]: `${JSON.stringify(catalog, undefined, 2)}\n`,
    });
    const kept = [CATALOG, ...catalog.siteFiles];
    for (const file of this.#earlierFiles) if (!kept.includes(file)) this.#remove(file);
  }

  /** Removes the cores that a catalog does not offer, unless someone has changed one. Gives their ids. */
  removeOtherCores({ cores }: Catalog): string[] {
    const offered = new Set(cores.filter(({ status }) => status === 'passed').map(({ id }) => id));
    const views = join(this.#folder, 'views');
    // Only a core with a view was put there by a catalog.
    const ids = (existsSync(views) ? readdirSync(views) : []).map((file) =>
      file.replace(/\.json$/, ''),
    );
    return ids.filter((id) => !offered.has(id) && this.#removeCore(id));
  }

  #removeCore(id: string): boolean {
    const view = `views/${id}.json`;
    const name = ourView.safeParse(jsonIfAny(join(this.#folder, view))).data?.name;
    if (name === undefined) return false;
    const destination = this.destinationOf(id, name);
    if (!removeCoreFiles(destination)) return false;
    this.#remove(view);
    if (readdirSync(destination.folder).length === 0) rmdirSync(destination.folder);
    return true;
  }

  #remove(file: string): void {
    const path = join(this.#folder, file);
    attempt('write', path, () => rmSync(path, { force: true }));
  }
}
