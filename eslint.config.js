import eslint from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** The workspace packages that each folder's source may import. */
const ALLOWED_IMPORTS = {
  'packages/core': [],
  'packages/kernels': ['core'],
  'packages/blocks': ['core'],
  'packages/emit': ['core'],
  'packages/sim': ['core'],
  'packages/synth': ['core'],
  'packages/formats': ['core'],
  'packages/fir-compiler': ['core', 'formats'],
  'packages/flow': ['core', 'emit', 'sim', 'synth', 'formats', 'fir-compiler'],
  'packages/testkit': ['core', 'emit', 'sim', 'synth', 'flow', 'formats'],
  'plugins/*': ['core', 'kernels', 'blocks'],
  // It sizes its FIFOs by running its circuit.
  'plugins/chain': ['core', 'blocks', 'sim'],
};

/** The only library code that may touch disk or processes. The rest also runs in a browser. */
const NODE_EDGES = ['node.ts', 'node/**', 'worker.ts'];

const acrossPackages = {
  regex: '^(\\.\\./)+(packages|plugins|apps|[^/]+/(src|dist))/',
  message: 'Import another package by its name.',
};
const bySubject = {
  regex: '^@tapwright/(blocks|kernels)$',
  message: 'That entry point is deprecated. Import by subject, such as @tapwright/blocks/stream.',
};
const nodeOnly = {
  regex: '^node:|^@tapwright/[^/]+/node$',
  message: 'This code must run in a browser. Disk and processes belong under src/node.',
};

const restrict = (files, patterns) => ({
  files,
  rules: {
    'no-restricted-imports': ['error', { patterns: [acrossPackages, bySubject, ...patterns] }],
  },
});

const importDirections = Object.entries(ALLOWED_IMPORTS).flatMap(([folder, allowed]) => {
  const direction = {
    regex: `^tapwright$|^@tapwright/(?!(${allowed.join('|')})(/|$))`,
    message: `Imports point one way: ${folder} may use ${allowed.join(', ') || 'no other package'}.`,
  };
  const edges = folder === 'packages/testkit' ? ['**'] : NODE_EDGES;
  return [
    restrict([`${folder}/src/**`], [direction, nodeOnly]),
    restrict(
      edges.map((edge) => `${folder}/src/${edge}`),
      [direction],
    ),
  ];
});

export default defineConfig(
  { ignores: ['**/dist', '**/.turbo', 'ip', 'site', 'bundle'] },
  eslint.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['*/*/src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.json' } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  {
    files: ['**/*.{js,ts,tsx}'],
    rules: { 'no-restricted-imports': ['error', { patterns: [bySubject] }] },
  },
  importDirections,
  restrict(
    ['plugins/*/src/kernel/**'],
    [
      nodeOnly,
      {
        regex: '^\\.\\./|^tapwright$|^@tapwright/(?!(core|kernels)(/|$))',
        message: "A plugin's own kernel shares no code with its circuits.",
      },
    ],
  ),
  restrict(
    ['apps/*/src/**'],
    [
      {
        regex: '^@tapwright/(emit|sim|synth|blocks|kernels|testkit)(/|$)',
        message: 'Imports point one way: apps reach the back ends through flow.',
      },
    ],
  ),
);
