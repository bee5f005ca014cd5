import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '@tapwright/core';
import { exports as resolveExports } from 'resolve.exports';

/** The parts of a `package.json` that matter here. */
export interface PackageJson {
  readonly name?: string;
  readonly keywords?: unknown;
  readonly main?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
}

/** The first of some files in a folder, or else in the nearest folder above it that has one. */
export function findUp(start: string, names: readonly string[]): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const found = names.map((name) => join(folder, name)).find((path) => existsSync(path));
    if (found !== undefined || dirname(folder) === folder) return found;
  }
}

/** Empty if the folder has none that can be read. */
export function readPackageJson(folder: string): PackageJson {
  try {
    const text = readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '');
    return (JSON.parse(text) as PackageJson | null) ?? {};
  } catch {
    return {};
  }
}

/** Where a package is installed, as seen from a folder. */
export function packageFolder(name: string, from: string): string | undefined {
  const manifest = findUp(from, [join('node_modules', name, 'package.json')]);
  return manifest && realpathSync(dirname(manifest));
}

function entryOf(path: string): string {
  if (!statSync(path).isDirectory()) return path;
  const manifest = readPackageJson(path);
  const exported = resolveExports({ name: '', ...manifest }, '.');
  const entry = join(path, exported?.[0] ?? manifest.main ?? 'index.js');
  if (existsSync(entry)) return entry;
  throw new InputError(`there is no ${entry}. Build it first, with npm install or npm run build`);
}

async function run(entry: string): Promise<object> {
  if (!/\.[cm]?ts$/.test(entry)) return (await import(pathToFileURL(entry).href)) as object;
  const { createJiti } = await import('jiti');
  return createJiti(import.meta.url, { interopDefault: false }).import<object>(resolve(entry));
}

/** Runs a JavaScript or TypeScript file, or a package's entry point. */
export function importPath(path: string): Promise<{ readonly default?: unknown }> {
  return new Promise((resolve, reject) => {
    // With nothing left to wait for, Node would end without a word.
    const giveUp = (): void => reject(new InputError('it waits for something that never happens'));
    const running = run(entryOf(path));
    process.once('beforeExit', giveUp);
    void running.then(resolve, reject).finally(() => process.off('beforeExit', giveUp));
  });
}

/** The first line of whatever a module threw, as a clause. */
export function causeOf(error: unknown): string {
  const text = error instanceof InputError ? error.message : String(error);
  return (text.split('\n')[0] ?? '').replace(/\.$/, '');
}
