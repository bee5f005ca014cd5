import { readdirSync } from 'node:fs';
import { fileURLToPath, URL } from 'node:url';
import { defineConfig } from 'vitest/config';

const inRepository = (path) => fileURLToPath(new URL(path, import.meta.url));

// Tests import the sources, so only the command line's tests and the Yosys worker need a build.
const alias = [
  { find: /^@tapwright\/(\w+)\/node$/, replacement: inRepository('packages/$1/src/node.ts') },
  {
    find: /^@tapwright\/(blocks|kernels)\/(\w+)$/,
    replacement: inRepository('packages/$1/src/$2/index.ts'),
  },
  ...['packages', 'plugins'].flatMap((folder) =>
    readdirSync(inRepository(folder)).map((name) => ({
      find: `@tapwright/${name}`,
      replacement: inRepository(`${folder}/${name}/src/index.ts`),
    })),
  ),
];

const BUDGET_MODES = { budgets: 'check', 'all-budgets': 'all', 'update-budgets': 'update' };

/** Slow tests have modes of their own: `--mode synthesis` runs the files `*.synthesis.ts`. */
function testFiles(mode) {
  if (mode in BUDGET_MODES) return 'plugins/*/test/conformance.test.ts';
  return `{packages,plugins,apps,tools}/*/test/**/*.${mode}.ts`;
}

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  test: {
    include: [testFiles(mode)],
    env: {
      TAPWRIGHT_BUDGETS: BUDGET_MODES[mode] ?? '',
      TAPWRIGHT_CACHE: inRepository('node_modules/.cache/tapwright'),
    },
    // A guard against hangs. No test measures time.
    testTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: '100%',
    // Files share their imports, and the code that V8 has compiled for them and for Yosys.
    pool: 'threads',
    isolate: false,
    unstubEnvs: true,
  },
}));
