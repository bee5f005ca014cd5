import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import envPaths from 'env-paths';
import packageJson from '../../package.json' with { type: 'json' };
import type { Yosys, YosysJob } from '../yosys.js';

type Outputs = Awaited<ReturnType<Yosys>>;

/** `TAPWRIGHT_CACHE`, or the platform's usual place. Deleting it is always safe. */
export function cacheFolder(): string {
  return process.env.TAPWRIGHT_CACHE || envPaths('tapwright', { suffix: '' }).cache;
}

/**
 * Keeps each job's result in a file named after the job and the Yosys release. A cache that is
 * damaged or cannot be written only costs time.
 */
export function cached(yosys: Yosys, folder: string): Yosys {
  return async (job) => {
    const path = join(folder, `${keyOf(job)}.json.gz`);
    const known = await recall(path).catch(() => undefined);
    if (known) return known;
    const outputs = await yosys(job);
    await remember(folder, path, outputs).catch(() => undefined);
    return outputs;
  };
}

function keyOf(job: YosysJob): string {
  const release = packageJson.dependencies['@yowasp/yosys'];
  return createHash('sha256')
    .update(JSON.stringify([release, job]))
    .digest('hex');
}

async function recall(path: string): Promise<Outputs> {
  const bytes = await promisify(gunzip)(await readFile(path));
  return JSON.parse(bytes.toString()) as Outputs;
}

async function remember(folder: string, path: string, outputs: Outputs): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  await mkdir(folder, { recursive: true });
  try {
    await writeFile(draft, await promisify(gzip)(JSON.stringify(outputs)));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
