import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import envPaths from 'env-paths';

/** `TAPWRIGHT_CACHE`, or the platform's usual place. Deleting it is always safe. */
export function cacheFolder(): string {
  return process.env.TAPWRIGHT_CACHE || envPaths('tapwright', { suffix: '' }).cache;
}

/**
 * Keeps each job's result in a file named after the job and the tool's release. A cache that is
 * damaged or cannot be written only costs time.
 */
export function cached<Job, Result>(
  run: (job: Job) => Promise<Result>,
  folder: string,
  release: string,
): (job: Job) => Promise<Result> {
  return async (job) => {
    const key = createHash('sha256')
      .update(JSON.stringify([release, job]))
      .digest('hex');
    const path = join(folder, `${key}.json.gz`);
    const known = await recall(path).catch(() => undefined);
    if (known) return known as Result;
    const result = await run(job);
    await remember(folder, path, result).catch(() => undefined);
    return result;
  };
}

async function recall(path: string): Promise<unknown> {
  const bytes = await promisify(gunzip)(await readFile(path));
  return JSON.parse(bytes.toString());
}

async function remember(folder: string, path: string, result: unknown): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  await mkdir(folder, { recursive: true });
  try {
    await writeFile(draft, await promisify(gzip)(JSON.stringify(result)));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
