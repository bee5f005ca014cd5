import Ajv from 'ajv';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';
import { blocksIn, page } from './pages.js';

const PROJECT = 'tapwright.config.json';
const smooth = { kernel: 'fir', arch: 'shift-add', parameters: { coeffs: 'taps.txt', width: 4 } };
const gain = {
  kernel: 'cmul',
  parameters: { constant: 5, width: 4, hdl: 'vhdl' },
  checks: { maxLuts: 99 },
  out: 'rtl',
};
const projectOf = (cores, more) =>
  JSON.stringify({ defaults: { target: 'ice40' }, cores, ...more });

async function statuses(run, flags = '') {
  const { stdout } = await run(`build --json ${flags}`);
  return JSON.parse(stdout).map(({ name, status }) => `${name} ${status}`);
}

it('builds only what is out of date', async () => {
  const { run, write, list, read } = workspace({
    [PROJECT]: projectOf({ smooth, gain }),
    'taps.txt': '1 2 1',
  });
  expect(await statuses(run, '--no-check')).toEqual(['smooth built', 'gain built']);
  expect(list('rtl')).toContain('gain.vhd');
  expect(JSON.parse(read('ip/smooth/smooth.json')).parameters.target).toBe('ice40');

  expect(await statuses(run, '--only smooth')).toEqual(['smooth built']);
  expect(await statuses(run, '--only smooth')).toEqual(['smooth up to date']);
  expect(await statuses(run, '--only smooth --max-luts 1')).toEqual(['smooth failed']);
  expect(await statuses(run, '--no-check')).toEqual(['smooth up to date', 'gain up to date']);
  write('taps.txt', '1 3 1');
  write('rtl/gain.core', '');
  expect(await statuses(run, '--no-check')).toEqual(['smooth built', 'gain built']);
});

it('goes on after a core that fails, and keeps a file that someone changed', async () => {
  const { run, write, read } = workspace({ [PROJECT]: projectOf({ smooth, gain }) });
  const { status, stderr, stdout } = await run('build --no-check');
  expect([status, stdout]).toEqual([2, 'smooth  failed\ngain    built in rtl, unchecked\n']);
  expect(stderr).toContain('error: smooth: Cannot read taps.txt');
  write('rtl/gain.vhd', '-- mine');
  expect(await statuses(run, '--no-check --only gain')).toEqual(['gain failed']);
  expect(read('rtl/gain.vhd')).toBe('-- mine');
});

it('takes paths from a TypeScript project file in another folder', async () => {
  const { run, list } = workspace({
    'hw/cores.ts': `const cores: object = ${JSON.stringify({ smooth })}; export default { cores };`,
    'hw/taps.txt': '1 2 1',
  });
  await run('build --project hw/cores.ts --no-check --hdl vhdl');
  expect(list('hw/ip/smooth')).toContain('smooth.vhd');
});

it.each([
  ['{ "cores": [] }', 'build', 'cores: Invalid input'],
  ['{ "core": {} }', 'build', 'Unrecognized key: "core"'],
  ['{ "formatVersion": 2 }', 'build', 'Upgrade Tapwright'],
  ['{}', 'build', 'lists no cores'],
  [projectOf({ '../up': gain }), 'build', 'a name starts with a letter'],
  [
    projectOf({ gain: { ...gain, parameters: { preset: 'cmul-14709' } } }),
    'build',
    'belongs beside them',
  ],
  [projectOf({ gain }), 'build --only loss', 'has gain'],
  [projectOf({ gain }), 'build --name other', '--name is for one core'],
  [projectOf({ gain }), 'build --width 8', 'The kernel is missing'],
  [projectOf({ gain }), `build --config ${PROJECT}`, 'Name it with --project'],
])('refuses %s with `%s`', async (content, command, message) => {
  const { run, list } = workspace({ [PROJECT]: content });
  expect(await run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(list()).toEqual([PROJECT]);
});

it('still builds one core beside a faulty project file', async () => {
  const { run } = workspace({ [PROJECT]: '{' });
  expect(await run('build cmul --constant 3 --no-check')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('not valid JSON'),
  });
});

it('publishes a current schema, which takes the documented project and catches mistakes', async () => {
  const { stdout } = await workspace().run('schema');
  await expect(stdout).toMatchFileSnapshot('../project.schema.json');
  const isValid = new Ajv({ strict: false }).compile(
    JSON.parse(page('apps/cli/project.schema.json')),
  );
  const withWidth = (width) => ({ cores: { smooth: { ...smooth, parameters: { width } } } });
  expect(isValid(JSON.parse(blocksIn('docs/projects.md', 'json')[0]))).toBe(true);
  expect([8, 65, 'wide'].map((width) => isValid(withWidth(width)))).toEqual([true, false, false]);
  expect(isValid({ cores: { smooth: {} } })).toBe(false);
});
