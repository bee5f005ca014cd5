import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { BIN } from './cli.js';
import { freshFolder } from './fresh-folder.js';
import { blocksIn } from './pages.js';

const { sh, write, folder } = freshFolder();
const gain = (constant) => ({ kernel: 'cmul', parameters: { constant, width: 6 } });
const tapwright = (cache, command) =>
  sh(`TAPWRIGHT_CACHE=${cache} node ${JSON.stringify(BIN)} ${command}`);
const catalog = async (cache, flags) =>
  JSON.parse(await tapwright(cache, `catalog tapwright.config.json --json ${flags}`));

beforeAll(async () => {
  write(
    'tapwright.config.json',
    JSON.stringify({
      defaults: { target: 'ice40' },
      cores: { by3: gain(3), by5: gain(5), by11: gain(11) },
    }),
  );
  expect(await catalog('cache-whole', '--out whole')).toMatchObject({ built: 3, yosysRuns: 6 });
}, 300_000);

it('a second build runs no synthesis, from the site alone or from the cache alone', async () => {
  expect(await catalog('cache-empty', '--out whole')).toMatchObject({
    built: 0,
    upToDate: 3,
    yosysRuns: 0,
  });
  expect(await catalog('cache-whole', '--out again')).toMatchObject({ built: 3, yosysRuns: 0 });
  expect(await sh('diff -r whole again')).toBe('');
});

it('two shards, merged by copying their caches or their sites, equal one whole build', async () => {
  const shards = await Promise.all(
    [1, 2].map((index) => catalog(`cache-${index}`, `--shard ${index}/2 --out site-${index}`)),
  );
  expect(shards.map(({ built }) => built)).toEqual([2, 1]);
  await sh(
    'mkdir cache-both sites && cp -r cache-1/. cache-2/. cache-both && cp -r site-1/. site-2/. sites',
  );
  expect(await catalog('cache-both', '--out caches')).toMatchObject({ yosysRuns: 0 });
  expect(await catalog('cache-none', '--out sites')).toMatchObject({ yosysRuns: 0 });
  expect(await sh('diff -r whole caches && diff -r whole sites')).toBe('');
});

it('the documented recipe for GNU parallel gives the same', async () => {
  write('bin/npx', `#!/bin/sh\nshift\nexec node ${JSON.stringify(BIN)} "$@"\n`);
  write(
    'recipe.sh',
    blocksIn('docs/catalog.md', 'bash').find((text) => text.includes('parallel')),
  );
  const printed = await sh(
    `chmod +x bin/npx && PATH=${join(folder, 'bin')}:$PATH TAPWRIGHT_CACHE=cache-recipe bash -e recipe.sh`,
  );
  expect(printed.trimEnd().split('\n').at(-1)).toContain(
    '0 cores built, 3 up to date and 0 failed, in 0 runs',
  );
  expect(await sh('diff -r whole site')).toBe('');
});

it('the shards of a sweep have each point once, and leave the whole sweep in the cache', async () => {
  const explore = async (flags) =>
    JSON.parse(
      await tapwright(
        'cache-sweep',
        `explore cmul --constant 683 --width 6 --target ice40 --json ${flags}`,
      ),
    ).points.map((point) => point.flags);
  const parts = [...(await explore('--shard 1/2')), ...(await explore('--shard 2/2'))];
  const cached = await sh('ls -R cache-sweep');
  expect(parts.length).toBeGreaterThan(1);
  expect((await explore('')).sort()).toEqual(parts.sort());
  expect(await sh('ls -R cache-sweep')).toBe(cached);
});
