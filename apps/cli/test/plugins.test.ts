import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const CLASSIC = new URL('../../../plugins/fir-classic/dist/index.js', import.meta.url).href;

/** A plugin whose one architecture is ours under another name, with some changes. */
const pluginText = (name, changes = '', top = 'contract: 1') => `
  import { firDsp } from '${CLASSIC}';
  export default { ${top}, name: '${name}', architectures: [{ ...firDsp, name: '${name}', presets: [], ${changes} }] };`;

const packagesIn = ({ stdout }) =>
  [...new Set(JSON.parse(stdout).map((row) => row.package))].filter(
    (name) => !name.startsWith('@tapwright/'),
  );

it('finds plugins among the dependencies, in the project file and by --plugin', async () => {
  const { run } = workspace({
    'package.json': JSON.stringify({
      dependencies: { marked: '1', other: '1' },
      devDependencies: { '@acme/tapwright-plugin-named': '1' },
    }),
    'node_modules/marked/package.json': JSON.stringify({
      type: 'module',
      keywords: ['tapwright-plugin'],
      exports: { import: './main.js' },
    }),
    'node_modules/marked/main.js': pluginText('marked'),
    'node_modules/@acme/tapwright-plugin-named/package.json': JSON.stringify({
      name: '@acme/tapwright-plugin-named',
      main: 'main.mjs',
    }),
    'node_modules/@acme/tapwright-plugin-named/main.mjs': pluginText('named'),
    'node_modules/other/package.json': '{}',
    'node_modules/other/index.js': 'throw new Error("no plugin, so never run")',
    'tapwright.config.mjs': "export default { plugins: ['./listed.mjs'] };",
    'listed.mjs': pluginText('listed'),
    'typed.ts': `const unused: number = 1; ${pluginText('typed')}`,
  });
  const result = await run('--plugin typed.ts list --json');
  expect([packagesIn(result), result.stderr]).toEqual([['named', 'marked', 'listed', 'typed'], '']);
});

it('names each broken plugin with the cause, and keeps the rest', async () => {
  const broken = {
    'throws.mjs': ['throw new Error("boom")', 'Error: boom'],
    'syntax.mjs': ['export default {', 'SyntaxError'],
    'imports.mjs': ['import "absent"', "Cannot find package 'absent'"],
    'empty.mjs': ['', 'its default export must be'],
    'newer.mjs': [
      pluginText('newer', '', 'contract: 3'),
      'contract 3, but this Tapwright has 2. Upgrade Tapwright',
    ],
    'bare.mjs': [pluginText('bare', '', 'other: 1'), 'its contract is missing'],
    'shape.mjs': [pluginText('shape', 'build: 3'), 'architectures[0].build must be a function'],
    'hangs.mjs': ['await new Promise(() => {})', 'never happens'],
    'variants.mjs': [pluginText('variants', 'variants: 3'), 'variants must be a list'],
    'flag.mjs': [
      pluginText(
        'flag',
        'options: firDsp.options.extend({ out: firDsp.kernel.parameters.shape.width })',
      ),
      '--out, but that flag is taken',
    ],
    'impostor.mjs': [
      pluginText('impostor', 'kernel: { ...firDsp.kernel, model: (_, beats) => [...beats] }'),
      'has a kernel fir already, and that of impostor computes something else',
    ],
    'twin.mjs': [pluginText('dsp'), '@tapwright/fir-classic has fir by dsp already'],
  };
  const files = Object.fromEntries(Object.entries(broken).map(([name, [text]]) => [name, text]));
  const { run } = workspace({
    ...files,
    'good.mjs': pluginText('good'),
    'unbuilt/package.json': '{ "main": "dist/index.js" }',
  });
  const causes = [
    ...Object.entries(broken).map(([name, [, cause]]) => [name, cause]),
    ['unbuilt', 'Build it first'],
    ['./absent', 'there is no'],
  ];
  const result = await run(
    'list --json',
    ...[...causes, ['good.mjs']].flatMap(([name]) => ['--plugin', name]),
  );
  expect([result.status, packagesIn(result)]).toEqual([0, ['good']]);
  const warnings = result.stderr.trimEnd().split('\n');
  expect(warnings).toHaveLength(causes.length);
  causes.forEach(([name, cause], index) => {
    expect(warnings[index]).toContain(`The plugin ${name} is left out`);
    expect(warnings[index]).toContain(cause);
  });
});

it.each([
  ['build() { throw new TypeError("oops"); }', 'TypeError: oops'],
  ['async build() { throw new Error("late"); }', 'TypeError: build must return'],
  [
    // A kernel that always failed would be left out at once, as another one under the name fir.
    'kernel: { ...firDsp.kernel, specify(given, warn) { if (String(given.coeffs) === "1,2,1") throw new Error("boom"); return firDsp.kernel.specify(given, warn); } }',
    'Error: boom',
  ],
])('passes over a plugin with %s, and names it when it is asked for', async (changes, cause) => {
  const { run } = workspace({ 'faulty.mjs': pluginText('faulty', changes) });
  const command = 'build fir --coeffs 1,2,1 --no-check --plugin faulty.mjs';
  const stderr = expect.stringContaining(`faulty from faulty failed: ${cause}`);
  expect(await run(command)).toMatchObject({ status: 0, stderr });
  expect(await run(`${command} --arch faulty`)).toMatchObject({ status: 1, stderr });
});

it('reads a flag by the type that the chosen architecture gives it', async () => {
  const options = 'options: firDsp.options.extend({ form: firDsp.kernel.parameters.shape.width })';
  const { run } = workspace({ 'own.mjs': pluginText('own', options) });
  const { stdout } = await run(
    'build fir --coeffs 1,2,1 --no-check --json --plugin own.mjs --arch own --form 4',
  );
  expect(JSON.parse(stdout).parameters.form).toBe(4);
});
