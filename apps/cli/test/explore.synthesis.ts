import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { BIN, workspace } from './cli.js';

const FILTER = 'fir --coeffs 489,-885,2393,2393,-885,489';

it('chooses an architecture, and says why', async () => {
  const { run } = workspace();
  const choose = async (flags) => {
    const { stdout, stderr } = await run(`build ${FILTER} ${flags} --no-check --json --force`);
    return { arch: JSON.parse(stdout).arch, stderr };
  };
  expect(await choose('')).toEqual({
    arch: 'shift-add',
    stderr: expect.stringMatching(
      /shift-add is predicted to be the smallest.*3 DSPs.*A DSP counts as 100 LUTs/,
    ),
  });
  expect((await choose('--clocks-per-sample 16')).arch).toBe('da');
  expect((await choose('--coding obc')).arch).toBe('da');
  expect((await choose('--clocks-per-sample 3')).arch).toBe('dsp');
  const without = await choose('--clocks-per-sample 3 --max-dsps 0');
  expect(without.arch).not.toBe('dsp');
  expect(without.stderr).toContain('1 DSP, beyond your limit');
});

it('keeps to one sample a clock unless told otherwise', async () => {
  const { run } = workspace();
  const archAt = async (flags) =>
    JSON.parse(
      (await run(`build fir-frame --coeffs 3,-9,41,65,41,-9,3 ${flags} --no-check --json`)).stdout,
    ).arch;
  expect(await archAt('')).not.toBe('sym-x2');
  expect(await archAt('--clocks-per-sample 2')).toBe('sym-x2');
});

it('reports logic depth, and no clock rate, where it cannot place and route', async () => {
  const { stdout, stderr } = await workspace().run('build cmul --constant 5 --target ecp5 --fmax');
  expect(stdout).toMatch(/Logic depth +\d+ LUTs? and \d+ carry cells/);
  expect(stdout).not.toContain('MHz');
  expect(stderr).toContain('Only --target ice40 can be placed');
});

it('gives a remedy of one line if nextpnr is missing', () => {
  const args = [BIN, ...'build cmul --constant 5 --target ice40 --fmax'.split(' ')];
  const env = { ...process.env, NODE_PATH: '' };
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: workspace().folder,
    env,
    encoding: 'utf8',
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /\nerror: --fmax needs nextpnr. Install it: npm install @yowasp\/nextpnr-ice40@\S+\n$/,
  );
});
