import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../installation.js';

export interface NewPlugin {
  readonly packageName: string;
  readonly architecture: string;
  readonly folder: string;
}

/** What differs between a plugin in our workspace and one that stands alone. */
export interface Tooling {
  /** The range by which it depends on our packages. */
  readonly range: string;
  readonly zod: string;
  readonly scripts: Readonly<Record<string, string>>;
  readonly devDependencies: Readonly<Record<string, string>>;
  readonly tsconfig: object;
  readonly moreFiles?: Readonly<Record<string, string>>;
}

const TEMPLATE = { packageName: 'tapwright-plugin-my-fir', architecture: 'my-fir' };
const TEMPLATE_FILES = ['README.md', 'src/index.ts', 'test/conformance.test.ts'];

export function jsonText(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

export function sortedByKey(values: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** All the files of a new plugin, by their paths within its folder. */
export function packageFiles(
  plugin: NewPlugin,
  tooling: Tooling,
  version: string,
): Record<string, string> {
  const { range, zod, scripts, devDependencies, tsconfig, moreFiles } = tooling;
  const names = new RegExp(`${TEMPLATE.packageName}|${TEMPLATE.architecture}`, 'g');
  const renamed = (file: string): string =>
    readFileSync(join(PACKAGE_FOLDER, 'template', file), 'utf8').replace(names, (name) =>
      name === TEMPLATE.packageName ? plugin.packageName : plugin.architecture,
    );
  const manifest = {
    name: plugin.packageName,
    version,
    description: 'FIR filters with a multiplier for each tap, in transposed form',
    keywords: ['tapwright-plugin', 'fpga'],
    license: 'MIT',
    type: 'module',
    engines: { node: '>=20' },
    sideEffects: false,
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
    files: ['dist'],
    scripts,
    dependencies: { '@tapwright/blocks': range, '@tapwright/kernels': range, zod },
    peerDependencies: { '@tapwright/core': range },
    devDependencies: sortedByKey({
      '@tapwright/core': range,
      '@tapwright/emit': range,
      '@tapwright/testkit': range,
      ...devDependencies,
    }),
  };
  return {
    'package.json': jsonText(manifest),
    // Prettier keeps short lists on one line, except in a package.json.
    'tsconfig.json': jsonText(tsconfig).replace(/\[\s+(".*")\s+\]/g, '[$1]'),
    ...Object.fromEntries(TEMPLATE_FILES.map((file) => [file, renamed(file)])),
    ...moreFiles,
  };
}
