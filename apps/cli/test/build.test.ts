import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { requireTool, runBench } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { workspace } from './cli.js';

const QUICK = 'build fir --coeffs 1,2,1 --name lp --out ip --no-check';

it('verifies, measures and writes a core that its manifest makes again', async (context) => {
  const { run, read, list } = workspace({ 'lp.coe': 'radix=10;\ncoefdata=0.1,0.55,0.35;' });
  const built = await run(
    'build fir --coeffs lp.coe --coeff-width 8 --width 6 --target ice40 --name lp --out ip',
  );
  expect(built.status).toBe(0);
  expect(built.stdout).toMatch(
    /Verilog read back by Yosys +passed[^]*by Yosys 0\.55\n +LUTs +[1-9]/,
  );
  expect(built.stderr).toContain('synthesising for ice40');
  expect(list('ip')).toEqual([
    'component.xml',
    'lp.core',
    'lp.json',
    'lp.md',
    'lp.v',
    'lp_response.svg',
    'lp_tb.v',
    'lp_xgui.tcl',
  ]);
  for (const part of [
    '## Ports',
    '## Number formats',
    'Latency',
    'DC gain',
    'lp u_lp (',
    '| LUTs',
    '(lp_response.svg)',
  ]) {
    expect(read('ip/lp.md')).toContain(part);
  }
  expect(read('ip/lp_response.svg')).toMatch(/Before quantising[^]*After quantising/);
  for (const { name, direction } of JSON.parse(read('ip/lp.json')).ports) {
    expect(read('ip/lp.v').split(`assign ${name} =`)).toHaveLength(direction === 'output' ? 2 : 1);
  }

  const again = await run('build --config ip/lp.json --out copy --json');
  expect(again.stdout).toBe(read('ip/lp.json'));
  for (const file of list('ip')) expect(read(`copy/${file}`)).toBe(read(`ip/${file}`));

  requireTool('iverilog', context);
  expect(await runBench('lp', { 'lp.v': read('ip/lp.v'), 'lp_tb.v': read('ip/lp_tb.v') })).toBe(
    'PASS',
  );
});

it('fails with status 1, and writes nothing, beyond a resource limit', async () => {
  const { run, list } = workspace();
  const { status, stderr } = await run(
    'build fir --coeffs 1,2,1 --width 4 --target ice40 --max-luts 2',
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/LUTs: the core takes \d+, but --max-luts is 2/);
  expect(list()).toEqual([]);
});

it('holds a named architecture to --max-dsps, even without an estimate', async () => {
  const { status, stderr } = await workspace().run(
    'build fir --coeffs 5,7 --arch dsp --max-dsps 0 --no-check',
  );
  expect(status).toBe(1);
  expect(stderr).toContain('DSPs: the core takes 2, but --max-dsps is 0');
});

it('lets flags override a configuration, and that a preset', async () => {
  const { run, folder, write } = workspace();
  mkdirSync(join(folder, 'design'));
  write('design/taps.txt', '5 6 7');
  write(
    'design/core.json',
    '\ufeff{"kernel": "fir", "preset": "da-obc", "parameters": {"coeffs": "taps.txt", "width": 5, "drop": 1}}',
  );
  const { stdout } = await run('build --config design/core.json --drop 2 --no-check --json');
  expect(JSON.parse(stdout).parameters).toMatchObject({
    coeffs: [5, 6, 7],
    coding: 'obc',
    width: 5,
    drop: 2,
  });
});

it("builds a manifest's filter by another architecture", async () => {
  const { run } = workspace();
  await run('build fir --preset da-obc --no-check --out first');
  const { stdout } = await run('build --config first/fir.json --arch dsp --no-check --json');
  expect(JSON.parse(stdout)).toMatchObject({
    arch: 'dsp',
    parameters: { coeffs: [3, -5, 7, 2], width: 4 },
  });
});

it('keeps 64-bit taps exact in the manifest', async () => {
  const { run, read } = workspace();
  await run('build fir --coeffs -9223372036854775807,3 --width 2 --no-check --out first');
  await run('build --config first/fir.json --no-check --out second');
  expect(read('second/fir.md')).toContain('h = -9223372036854775807, 3');
});

describe('files that are there', () => {
  it('are replaced if Tapwright wrote them, whatever their line endings', async () => {
    const { run, read, write } = workspace();
    await run(QUICK);
    write('ip/lp.v', read('ip/lp.v').replaceAll('\n', '\r\n'));
    expect((await run(`${QUICK} --width 9`)).status).toBe(0);
    expect(read('ip/lp.v')).toContain('9-bit signed');
  });

  it.each(['lp.v', 'lp.md', 'lp.json'])(
    "are kept, short of --force, if %s is someone's work",
    async (file) => {
      const { run, read, write, list } = workspace();
      await run(QUICK);
      write(`ip/${file}`, 'my work');
      const before = list('ip').map((name) => read(`ip/${name}`));
      expect(await run(`${QUICK} --width 9`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('--force'),
      });
      expect(list('ip').map((name) => read(`ip/${name}`))).toEqual(before);
      expect((await run(`${QUICK} --width 9 --force`)).status).toBe(0);
      expect(read(`ip/${file}`)).not.toBe('my work');
    },
  );

  it('get no company if one of them cannot be written', async () => {
    const { run, folder, list } = workspace();
    mkdirSync(join(folder, 'ip/lp.md'), { recursive: true });
    expect((await run(`${QUICK} --force`)).status).toBe(2);
    expect(list('ip')).toEqual(['lp.md']);
  });
});

it.each([
  ['build', 'The kernel is missing. Use biquad, chain, cmul, dot'],
  ['build iir', 'There is no kernel "iir"'],
  ['biuld fir', 'Did you mean build?'],
  ['build fir', '--coeffs is missing'],
  ['build fir --coeffs nowhere.coe', 'Cannot read nowhere.coe: there is no such file'],
  ['build fir --coeffs .', 'it is a folder'],
  ['build fir --coeffs 1 --widht 3', 'Did you mean --width?'],
  ['build fir --coeffs 1 --levels 3', 'Run tapwright build fir --help for its flags.'],
  ['build fir --coeffs 1 --width 1.5', '--width is "1.5", but it must be a whole number, 1 to 64'],
  ['build fir --coeffs 1 --target xc9', '--target is "xc9", but it must be xc7, ice40'],
  ['build fir --coeffs 1 --arch best', '--arch is "best"'],
  ['build fir --coeffs 1 --name 2fir', 'Try core_2fir'],
  ['build fir --coeffs 1 --no-check --max-luts 5', '--max-luts needs an estimate'],
  ['build fir --coeffs 1 --no-check --out taken/ip', 'a part of the path is a file'],
  ['build --config taken', 'taken: The file is not valid JSON'],
  ['build --config newer.json', 'formatVersion is 99'],
  ['build --config odd.json', 'A configuration looks like'],
])('refuses `%s` in plain words', async (line, message) => {
  const { run, list } = workspace({
    taken: 'text',
    'newer.json': '{"formatVersion": 99}',
    'odd.json': '[]',
  });
  const { status, stdout, stderr } = await run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(list()).toHaveLength(3);
});

it('takes every filter of a file for --coeff-sets, and refuses another count', async () => {
  const { run, read } = workspace({ 'sets.csv': '5,-9,3,4\n2,7,-1,6\n' });
  const command = 'build fir --coeffs sets.csv --layout rows --name two --out ip --no-check';
  expect((await run(`${command} --coeff-sets 2`)).status).toBe(0);
  expect(JSON.parse(read('ip/two.json')).parameters.coeffs.map(Number)).toEqual([
    5, -9, 3, 4, 2, 7, -1, 6,
  ]);
  const { status, stderr } = await run(`${command} --coeff-sets 4`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('but the file has 2 filters')]);
});
