import { readdirSync } from 'node:fs';
import { fileURLToPath, URL } from 'node:url';
import { defineConfig } from 'vitest/config';

const inRepository = (path) => fileURLToPath(new URL(path, import.meta.url));

// Tests import the sources, so only the command line's tests and the Yosys worker need a build.
const alias = ['packages', 'plugins'].flatMap((folder) =>
  readdirSync(inRepository(folder)).flatMap((name) => [
    { find: `@tapwright/${name}/node`, replacement: inRepository(`${folder}/${name}/src/node.ts`) },
    { find: `@tapwright/${name}`, replacement: inRepository(`${folder}/${name}/src/index.ts`) },
  ]),
);

const BUDGET_MODES = { budgets: 'check', 'update-budgets': 'update' };

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  test: {
    include:
      mode in BUDGET_MODES
        ? ['plugins/*/test/conformance.test.ts']
        : ['{packages,plugins,apps,tools}/*/test/**/*.test.ts'],
    env: {
      TAPWRIGHT_BUDGETS: BUDGET_MODES[mode] ?? '',
      TAPWRIGHT_CACHE: inRepository('node_modules/.cache/tapwright'),
    },
    // A guard against hangs. No test measures time.
    testTimeout: 300_000,
    maxWorkers: '100%',
  },
}));
