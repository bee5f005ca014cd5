import type { Core } from '@tapwright/core';
import { GENERATOR, VERSION } from '@tapwright/emit';
import { yosysFolder } from '@tapwright/synth/node';
import pLimit from 'p-limit';
import { build } from '../build.js';
import type { BuildOptions } from '../build.js';
import { catalogEntry, coreView } from '../catalog/entry.js';
import { CATALOG_VERSION } from '../catalog/format.js';
import type { Catalog, CatalogEntry } from '../catalog/format.js';
import type { Services } from '../checking/measure.js';
import type { Choice, Registry } from '../registry/registry.js';
import { isInShard } from '../shard.js';
import type { Shard } from '../shard.js';
import { CatalogFolder, filesUnder } from './catalog-folder.js';
import { writeCoreFiles } from './core-files.js';
import { currentBuild } from './current-build.js';

/** A core that a catalog is to have. */
export interface CatalogItem extends Choice {
  readonly id: string;
  readonly kernel: string;
  readonly options: BuildOptions;
  /** Whatever this throws is the core's failure, and no other's. */
  design(): Core;
}

export interface CatalogJob {
  readonly items: readonly CatalogItem[];
  readonly registry: Registry;
  readonly title: string;
  readonly folder: string;
  /** The folder of the built pages. */
  readonly pages: string;
  readonly shard?: Shard;
  readonly force?: boolean;
  /** How many cores are measured at once. */
  readonly concurrency: number;
}

export interface CatalogOutcome {
  readonly catalog: Catalog;
  /** How many cores were not up to date. */
  readonly built: number;
  /** The ids of earlier cores that the site no longer has. */
  readonly removed: readonly string[];
}

/**
 * Builds, verifies and measures the cores that the folder lacks, and writes the site around them. A
 * shard builds its share, and lists any others that are there already.
 */
export async function buildCatalog(job: CatalogJob, services: Services): Promise<CatalogOutcome> {
  const site = { ...filesUnder(job.pages), ...filesUnder(yosysFolder(), 'yosys/') };
  const folder = new CatalogFolder(job.folder, site, job.force);
  const share = job.items.filter((_, position) => isInShard(position, job.shard));
  let [built, done] = [0, 0];
  const report = (): void =>
    services.progress?.('Cataloguing', `${done} of ${share.length} cores done`);

  async function entryOf(item: CatalogItem): Promise<CatalogEntry | undefined> {
    const { id, kernel, arch, preset } = item;
    const failed = (failures: readonly string[]): CatalogEntry => ({
      id,
      status: 'failed',
      kernel,
      arch,
      preset,
      failures,
    });
    if (!share.includes(item) && !folder.hasCore(id)) return undefined;
    try {
      const core = item.design();
      const options =
        item.options.check === 'none' ? { ...item.options, check: 'hdl' as const } : item.options;
      const destination = folder.destinationOf(id, core.name);
      const current = currentBuild(core, options, destination);
      if (!current && !share.includes(item)) return undefined;
      const result = current ?? (await build(core, options, { ...services, progress: undefined }));
      const { resources } = result.measurements;
      if (!resources || result.failures.length > 0) return failed(result.failures);

      const view = await coreView(core, result);
      if (!current) writeCoreFiles(destination, result.files);
      folder.writeView(id, view);
      built += Number(!current);
      return catalogEntry(id, job.registry.pluginOf(core.architecture), core, result, resources);
    } catch (error) {
      return failed((error instanceof Error ? error.message : String(error)).split('\n'));
    }
  }

  report();
  const entries = await pLimit(job.concurrency).map(job.items, async (item) => {
    const entry = await entryOf(item);
    done += Number(share.includes(item));
    report();
    return entry;
  });
  const catalog: Catalog = {
    formatVersion: CATALOG_VERSION,
    generator: { name: GENERATOR, version: VERSION },
    title: job.title,
    cores: entries.filter((entry) => entry !== undefined),
    siteFiles: Object.keys(site),
  };
  folder.writeSite(catalog);
  // What a shard lacks may be another shard's work in progress.
  return { catalog, built, removed: job.shard ? [] : folder.removeOtherCores(catalog) };
}
