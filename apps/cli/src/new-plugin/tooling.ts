import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { findUp, readPackageJson } from '@tapwright/flow/node';
import packageJson from '../../package.json' with { type: 'json' };
import { PACKAGE_FOLDER } from '../installation.js';
import type { Tooling } from './package-files.js';

/** The root of Tapwright's own repository, if a folder lies in it. */
export function workspaceAround(folder: string): string | undefined {
  const marker = findUp(folder, ['pnpm-workspace.yaml']);
  const root = marker && dirname(marker);
  return root && readPackageJson(root).name === 'tapwright-monorepo' ? root : undefined;
}

export const WORKSPACE_TOOLING: Tooling = {
  range: 'workspace:^',
  zod: 'catalog:',
  scripts: { build: 'tsup src/index.ts --config ../../tools/config/tsup.config.js' },
  devDependencies: {},
  tsconfig: { extends: '../../tools/config/tsconfig.base.json', include: ['src'] },
};

/** Where the tarballs lie that this Tapwright came from, if it did not come from a registry. */
function tarballFolder(): string | undefined {
  const workspace = workspaceAround(PACKAGE_FOLDER);
  const isInstalled = PACKAGE_FOLDER.split(sep).includes('node_modules');
  if (workspace && !isInstalled) return join(workspace, 'packs');
  const project = resolve(PACKAGE_FOLDER, '..', '..');
  const { dependencies, devDependencies } = readPackageJson(project);
  const tarball = /^file:(.*\.tgz)$/.exec(
    { ...dependencies, ...devDependencies }.tapwright ?? '',
  )?.[1];
  return tarball && dirname(resolve(project, tarball));
}

/** Our packages as tarballs, so that a plugin installs the same release as the tool that made it. */
function tarballsFor(folder: string): Record<string, string> {
  const source = tarballFolder();
  if (source === undefined || !existsSync(source)) return {};
  const ending = `-${packageJson.version}.tgz`;
  const entries = readdirSync(source)
    .filter((file) => file.startsWith('tapwright') && file.endsWith(ending))
    .map((file) => {
      const name = file.slice(0, -ending.length).replace('tapwright-', '@tapwright/');
      return [name, `file:${relative(folder, join(source, file)).replaceAll(sep, '/')}`] as const;
    });
  return Object.fromEntries(entries);
}

export function standaloneTooling(folder: string): Tooling {
  const range = `^${packageJson.version}`;
  return {
    range,
    zod: '^4.1.13',
    scripts: { build: 'tsc', prepare: 'tsc', test: 'vitest run' },
    devDependencies: {
      tapwright: range,
      typescript: '~5.9.0',
      vitest: '~4.1.0',
      ...tarballsFor(folder),
    },
    tsconfig: {
      compilerOptions: {
        target: 'ES2023',
        module: 'NodeNext',
        strict: true,
        declaration: true,
        skipLibCheck: true,
        types: [],
        rootDir: 'src',
        outDir: 'dist',
      },
      include: ['src'],
    },
    moreFiles: { '.gitignore': 'node_modules\ndist\nip\nsite\n' },
  };
}
