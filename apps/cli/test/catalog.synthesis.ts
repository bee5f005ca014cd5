import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { workspace } from './cli.js';

const manifestOf = (name, parameters = {}) =>
  JSON.stringify({
    kernel: 'cmul',
    parameters: { name, constant: 5, width: 4, target: 'ice40', ...parameters },
  });

it("catalogs a team's cores, fails for a failing one, and clears up after one that has gone", async () => {
  const { run, read, list, write, folder } = workspace({
    'a/gain.json': manifestOf('gain'),
    'b/gain.json': manifestOf('gain'),
    'bad.json': manifestOf('bad', { width: 0 }),
  });
  const first = await run('catalog a/gain.json b/gain.json bad.json');
  expect(first.status).toBe(1);
  expect(first.stderr).toContain('error: bad: --width is 0');
  expect(first.stderr).toContain('2 cores are tapwright:ip:gain:1.0');
  const { formatVersion, cores } = JSON.parse(read('site/catalog.json'));
  expect([formatVersion, ...cores.map(({ id, status }) => `${id} ${status}`)]).toEqual([
    1,
    'gain passed',
    'gain-2 passed',
    'bad failed',
  ]);
  expect(cores[0].resources.luts).toBeGreaterThan(0);
  expect(list('site/cores/gain')).toEqual(
    expect.arrayContaining(parse(read('site/cores/gain/gain.core')).filesets.rtl.files),
  );

  write('site/CNAME', 'kept');
  const second = await run('catalog a/gain.json --json');
  expect([second.status, JSON.parse(second.stdout)]).toMatchObject([
    0,
    { built: 0, upToDate: 1, yosysRuns: 0 },
  ]);
  expect([list('site/cores'), list('site/views'), read('site/CNAME')]).toEqual([
    ['gain'],
    ['gain.json'],
    'kept',
  ]);
  expect(readdirSync(join(folder, 'site/yosys'))).toContain('bundle.js');
});

it('keeps a core that someone changed whole, and removes a stale one also after a shard', async () => {
  const { run, list, write } = workspace({
    'gain.json': manifestOf('gain'),
    'other.json': manifestOf('other'),
  });
  await run('catalog gain.json other.json');
  const files = list('site/cores/gain');
  write('site/cores/gain/gain.md', 'my notes');
  await run('catalog gain.json --shard 2/2');
  const { status, stderr } = await run('catalog gain.json');
  expect([status, list('site/cores'), list('site/cores/gain')]).toEqual([1, ['gain'], files]);
  expect(stderr).toContain('Removed from the site: other.');
});

it('picks presets, and names them after their kernel', async () => {
  const { run, list } = workspace();
  expect((await run('catalog --only modadd,transpose3-sra --target ice40')).status).toBe(0);
  expect(list('site/cores')).toEqual(['modadd_add_mod_8', 'reorder_transpose3_sra']);
});

it.each([
  [{ 'site/index.html': '<p>mine' }, '', 'site/index.html would be replaced'],
  [{ 'site/licences.txt': 'mine' }, '', 'site/licences.txt would be replaced'],
  [{ 'site/cores/a/a.json': '{}' }, 'site/cores/a/a.json', 'where the site keeps its own cores'],
  [{ 'site/catalog.json': '[]' }, '', 'site/catalog.json would be replaced'],
  [
    { 'site/catalog.json': '{ "formatVersion": 2, "generator": { "name": "tapwright" } }' },
    '',
    'Upgrade Tapwright',
  ],
  [{ 'site/x.json': '{ "points": [] }' }, 'site/x.json', 'site/x.json: '],
  [{ 'site/x': '' }, '--shard 3/2', 'I from 1 to N'],
  [{ 'site/x': '' }, '--only fri', 'no core has that name'],
  [{ 'site/x': '' }, '--target xc7,xc8', '--target is "xc8"'],
])('with %j, refuses `%s`', async (files, flags, message) => {
  const { run, list } = workspace(files);
  expect(await run(`catalog ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(list('site')).toHaveLength(1);
});
