import { readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@tapwright/core';
import { GENERATOR } from '@tapwright/emit';
import { naming, parseJson } from '@tapwright/formats';
import { z } from 'zod';
import { CATALOG_VERSION } from '../catalog/format.js';
import type { Catalog, CoreView } from '../catalog/format.js';
import { requireReadable } from '../config.js';
import { removeCoreFiles, textIfFile } from './core-files.js';
import type { Destination } from './core-files.js';
import { sizeOfReplaced, writeFiles } from './draft-file.js';
import { openSource } from './file-source.js';
import { attempt } from './system-errors.js';

const INDEX = 'index.html';
const CATALOG = 'catalog.json';
const PAGE_MARK = '<meta name="generator" content="Tapwright"';

/** Of an earlier catalog, what it takes to clear up after it. Names cannot lead out of the folder. */
const earlierCatalog = z.object({
  generator: z.object({ name: z.literal(GENERATOR) }),
  cores: z.array(
    z.object({ id: z.string().regex(/^[\w-]+$/), name: z.string().regex(/^\w+$/).optional() }),
  ),
  siteFiles: z.array(z.string().regex(/^([\w-][\w.-]*\/)*[\w-][\w.-]*$/)),
});

/** Every file under a folder, by its path from there with a prefix. */
export function filesUnder(folder: string, prefix = ''): Record<string, string> {
  const paths = attempt('read', folder, () =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }),
  );
  const files = paths.filter((path) => statSync(join(folder, path)).isFile()).sort();
  return Object.fromEntries(
    files.map((path) => [prefix + path.replaceAll('\\', '/'), join(folder, path)]),
  );
}

/** The folder of a static site: the pages, `catalog.json`, `cores/ID/` and `views/ID.json`. */
export class CatalogFolder {
  readonly #folder: string;
  readonly #force: boolean;
  readonly #earlier?: z.output<typeof earlierCatalog>;

  /** Refuses a folder whose page or catalog is someone else's. */
  constructor(folder: string, force = false) {
    this.#folder = folder;
    this.#force = force;
    const [page, catalog] = [join(folder, INDEX), join(folder, CATALOG)];
    this.#earlier = sizeOfReplaced(catalog) > 0 ? readEarlier(catalog) : undefined;
    const foreign = [
      sizeOfReplaced(page) > 0 && !textIfFile(page)?.includes(PAGE_MARK) && page,
      sizeOfReplaced(catalog) > 0 && !this.#earlier && catalog,
    ].find(Boolean);
    if (foreign && !force) {
      throw new InputError(
        `${foreign} would be replaced, but Tapwright did not write it. Choose another --out, or use --force.`,
        'out',
      );
    }
  }

  destinationOf(id: string, name: string): Destination {
    return { folder: join(this.#folder, 'cores', id), name, force: this.#force };
  }

  hasCore(id: string): boolean {
    return statSync(join(this.#folder, 'cores', id), { throwIfNoEntry: false }) !== undefined;
  }

  writeView(id: string, view: CoreView): void {
    writeFiles(this.#folder, { [`views/${id}.json`]: JSON.stringify(view) });
  }

  /** `site` gives the source of each of the pages' files. The catalog comes last, as it names the rest. */
  writeSite(catalog: Catalog, site: Readonly<Record<string, string>>): void {
    const contents = Object.entries(site).map(
      ([file, source]) => [file, readFileSync(source)] as const,
    );
    const isNew = ([file, bytes]: (typeof contents)[number]): boolean => {
      const path = join(this.#folder, file);
      return (
        sizeOfReplaced(path) !== bytes.length ||
        bytes.length === 0 ||
        !bytes.equals(readFileSync(path))
      );
    };
    const files = Object.fromEntries(contents.filter(isNew));
    writeFiles(this.#folder, { ...files, [CATALOG]: `${JSON.stringify(catalog, undefined, 2)}\n` });
  }

  /** Removes what the earlier catalog had and this one has not, except cores that someone changed. */
  removeOutdated({ cores, siteFiles }: Catalog): void {
    const kept = new Map(
      cores.flatMap((core) => (core.status === 'passed' ? [[core.id, core.name]] : [])),
    );
    const remove = (file: string): void =>
      attempt('write', file, () => rmSync(join(this.#folder, file), { force: true }));
    for (const { id, name } of this.#earlier?.cores ?? []) {
      if (name === undefined || kept.get(id) === name || !this.hasCore(id)) continue;
      const destination = this.destinationOf(id, name);
      removeCoreFiles(destination);
      if (!kept.has(id)) remove(`views/${id}.json`);
      if (readdirSync(destination.folder).length === 0) rmdirSync(destination.folder);
    }
    this.#earlier?.siteFiles.filter((file) => !siteFiles.includes(file)).forEach(remove);
  }
}

function readEarlier(path: string): z.output<typeof earlierCatalog> | undefined {
  const source = openSource(path);
  let content: unknown;
  try {
    content = parseJson(source);
  } catch {
    return undefined;
  }
  try {
    if (earlierCatalog.pick({ generator: true }).safeParse(content).success)
      requireReadable(content, CATALOG_VERSION);
  } catch (error) {
    throw naming(source, error);
  }
  return earlierCatalog.safeParse(content).data;
}
