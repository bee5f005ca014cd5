import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@tapwright/core';
import { explorationFiles, explore } from '@tapwright/flow';
import { YosysPool } from '@tapwright/flow/node';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { workspace } from './cli.js';
import { firDa } from '@tapwright/fir-da';

const pool = new YosysPool();
afterAll(() => pool.close());

const plain = { ...firDa, variants: [] };
const parameters = { coeffs: [37, -91, 115], width: 4, target: 'ice40' };
const sweep = (architectures, more = {}, yosys = pool.run) =>
  explore({ architectures, parameters: { ...parameters, ...more }, concurrency: 2 }, { yosys });

it('doubles the clocks while they help, and marks what nothing beats', async () => {
  const points = await sweep([{ ...firDa, variants: [{ coding: 'obc' }, { pivot: 'first' }] }]);
  expect(points.map(({ clocksPerSample }) => clocksPerSample)).toEqual([1, 1, 2, 2, 4, 4]);
  for (const point of points) {
    const isBeaten = points.some(
      (other) => other.clocksPerSample <= point.clocksPerSample && other.area < point.area,
    );
    expect(point.pareto).toBe(!isBeaten);
  }
});

it('keeps the other points when some crash, are wrong, or stop Yosys', async () => {
  const like = (name, build) => ({ ...plain, name, build });
  const wrongTaps = (request) => ({
    ...request,
    spec: { ...request.spec, sets: [[37n, -91n, 113n]] },
  });
  const architectures = [
    like('crashing', () => {
      throw new Error('=out of ideas');
    }),
    like('refusing', () => {
      throw new InputError('not for me');
    }),
    like('wrong', (request) => firDa.build(wrongTaps(request))),
    plain,
  ];
  const yosys = (job) =>
    job.inputs['core.v'].includes('every 2 clocks')
      ? Promise.reject(new Error('it broke'))
      : pool.run(job);
  const points = await sweep(architectures, { clocksPerSample: 2 }, yosys);

  expect(points.filter(({ pareto }) => pareto)).toMatchObject([
    { arch: 'da', clocksPerSample: 1, failures: [] },
  ]);
  const failures = points
    .flatMap(({ arch, failures }) => failures.map((each) => `${arch}: ${each}`))
    .join('\n');
  for (const failure of [/crashing: =out of ideas/, /wrong: .*the model gives/, /da: it broke/])
    expect(failures).toMatch(failure);
  expect(failures).not.toContain('refusing');
  expect(explorationFiles('fir', points)['explore.csv']).toContain(`"'=out of ideas"`);
});

it('passes on a refusal that every architecture shares', async () => {
  await expect(sweep([plain, plain], { width: 99 })).rejects.toThrow(/^--width is 99[^\n]*$/);
  await expect(sweep([plain], { clocksPerSample: 'many' })).rejects.toThrow(
    '--clocks-per-sample is "many"',
  );
});

it('takes up an interrupted sweep where it stopped', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tapwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const entries = () =>
    readdirSync(join(folder, 'yosys')).map(
      (name) => `${name} ${statSync(join(folder, 'yosys', name)).ino}`,
    );
  const sweepWithin = async (jobs) => {
    const own = new YosysPool(folder);
    const yosys = (job) => (jobs-- > 0 ? own.run(job) : Promise.reject(new Error('interrupted')));
    return sweep([plain], { clocksPerSample: 2 }, yosys).finally(() => own.close());
  };
  await sweepWithin(2);
  const kept = entries();
  expect(kept.length).toBeGreaterThan(0);
  expect((await sweepWithin(Infinity)).flatMap(({ failures }) => failures)).toEqual([]);
  expect(entries()).toEqual(expect.arrayContaining(kept));
});

it('prints the Pareto front, writes it three ways, and gives flags that build each point', async () => {
  const { run, read, list } = workspace();
  const small = 'fir --coeffs 5,-9,23,23,-9,5 --width 4 --target ice40';
  const { status, stdout, stderr } = await run(
    `explore ${small} --clocks-per-sample 2 --out found`,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Pareto front\n +Clocks +Area +LUTs/);
  expect(stderr).toMatch(/Measuring: 1 of \d+ points done/);
  expect(list('found')).toEqual(['explore.csv', 'explore.json', 'explore.svg']);

  const { points } = JSON.parse(read('found/explore.json'));
  expect(new Set(points.map(({ arch }) => arch))).toEqual(
    new Set(['shift-add', 'dsp', 'da', 'table', 'oms', 'dcm', 'rns']),
  );
  expect(read('found/explore.csv').trim().split('\n')).toHaveLength(points.length + 1);
  expect(read('found/explore.svg')).toContain('Pareto front');

  const best = points.findLast(({ pareto }) => pareto);
  const built = await run(`build ${small} ${best.flags} --json`);
  expect(JSON.parse(built.stdout).measurements.resources).toEqual(best.resources);
});

it('explores every constant multiplier', async () => {
  const { stdout } = await workspace().run(
    'explore cmul --constant 173 --width 8 --target ice40 --json',
  );
  const { points } = JSON.parse(stdout);
  expect(points.flatMap(({ failures }) => failures)).toEqual([]);
  expect(new Set(points.map(({ arch }) => arch))).toEqual(
    new Set(['shift-add', 'table', 'oms', 'apc', 'apc-oms']),
  );
});
