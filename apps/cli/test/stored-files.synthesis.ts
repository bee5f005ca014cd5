// The files in format-1 are as the first release wrote or took them. Never rewrite them: users have such files too.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { generate } from '@tapwright/emit';
import { readConfig, Registry } from '@tapwright/flow';
import { sourceOf } from '@tapwright/formats';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const stored = (name) => readFileSync(new URL(`format-1/${name}`, import.meta.url), 'utf8');
const manifests = stored('manifests.jsonl')
  .trim()
  .split('\n')
  .map((text) => ({ text, ...JSON.parse(text) }));

const plugins = await Promise.all(
  readdirSync(new URL('../../../plugins', import.meta.url)).map(
    async (folder) =>
      (
        await import(
          fileURLToPath(new URL(`../../../plugins/${folder}/src/index.ts`, import.meta.url))
        )
      ).default,
  ),
);
const registry = new Registry(plugins);

it.each(manifests)(
  'makes $kernel by $arch from a stored manifest, with the same ports and number formats',
  ({ text, parameters, ports, lanes }) => {
    const config = readConfig(sourceOf('stored.json', text));
    const [architecture] = registry.candidates(config);
    const { core, files } = generate(architecture, { ...config.parameters, preset: config.preset });
    expect(JSON.parse(files[`${core.name}.json`])).toMatchObject({ parameters, ports, lanes });
  },
);

it('builds a stored project, and updates its stored catalog', async () => {
  const { run, read, list } = workspace({
    'tapwright.config.json': stored('tapwright.config.json'),
    'site/catalog.json': stored('catalog.json'),
  });
  expect((await run('build --no-check')).status).toBe(0);
  expect(list('cores/gain')).toContain('gain.v');
  expect(list('scan')).toContain('scan.vhd');

  expect((await run('catalog tapwright.config.json')).status).toBe(0);
  const [before, after] = [stored('catalog.json'), read('site/catalog.json')].map(
    (text) => JSON.parse(text).cores,
  );
  expect(after).toMatchObject(before.map(({ id, vlnv, status }) => ({ id, vlnv, status })));
  expect(Object.keys(after[0])).toEqual(expect.arrayContaining(Object.keys(before[0])));
});
