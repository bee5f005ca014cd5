import { describe, expect, it } from 'vitest';
import {
  cellTcl,
  dictTcl,
  jsonXci,
  LAYOUTS,
  xmlXci,
} from '../../../packages/fir-compiler/test/layouts.js';
import { workspace } from './cli.js';

const DECIMATOR = {
  CoefficientVector: '3,-5,17,40,9',
  Filter_Type: 'Decimation',
  Decimation_Rate: 2,
  Data_Width: 12,
  Number_Paths: 2,
  RateSpecification: 'Input_Sample_Period',
  SamplePeriod: 3,
  Output_Rounding_Mode: 'Truncate_LSBs',
  Output_Width: 17,
};
const FILE_TAPS = { CoefficientSource: 'COE_File', CoefficientVector: '6,0,-4' };

async function manifestOf(place, flags) {
  const { stdout, stderr } = await place.run(`build ${flags} --no-check --json`);
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

const portsOf = ({ ports }) => Object.fromEntries(ports.map(({ name, width }) => [name, width]));

it.each(LAYOUTS)("builds AMD's ports from $layout", async ({ extension, write }) => {
  const place = workspace({ [`fir.${extension}`]: write('down_2', DECIMATOR) });
  const manifest = await manifestOf(place, `--config fir.${extension}`);
  expect(portsOf(manifest)).toEqual({
    aclk: 1,
    s_axis_data_tvalid: 1,
    s_axis_data_tready: 1,
    s_axis_data_tdata: 32,
    m_axis_data_tvalid: 1,
    m_axis_data_tdata: 48,
  });
  expect(place.list('ip/down_2')).toContain('down_2.v');
});

it("gives AMD's values in sim, and the same files again from its manifest", async () => {
  const place = workspace({
    'fir.xci': xmlXci('down_2', DECIMATOR),
    'x.csv': '100,-4\n0,0\n0,0\n0,0\n0,8\n0,0\n',
  });
  await place.run('sim --config fir.xci --input x.csv --output y.csv');
  // The results at 1, 3 and 5, in the top 17 of 19 bits.
  expect(place.read('y.csv').trim().split('\n')).toEqual(['-125,5', '1000,-40', '0,-10']);

  const first = await manifestOf(place, '--config fir.xci');
  const again = await manifestOf(place, '--config ip/down_2/down_2.json --out again');
  expect(again).toEqual(first);
});

it("pads to AMD's latency, and shows its multipliers beside ours", async () => {
  const derived = { C_LATENCY: 40, C_NUM_MADDS: 7, C_NUM_TAPS: 5 };
  const place = workspace({ 'fir.xci': jsonXci('fir_0', DECIMATOR, derived) });
  const { claims } = await manifestOf(place, '--config fir.xci --arch dsp');
  expect(claims.latency).toBe(40);
  expect(place.read('ip/fir_0/fir_0.md')).toContain("Latency: 40 clocks, and AMD's is 40.");
  expect(place.read('ip/fir_0/fir_0.md')).toContain("Multipliers: 2, and AMD's core has 7.");
  const { stderr } = await place.run('build --config fir.xci --latency 2 --arch dsp --no-check');
  expect(stderr).toMatch(/--latency is 2, but dsp needs \d+ clocks/);
});

describe('a script with several instances', () => {
  const script =
    dictTcl('left', DECIMATOR) + '\n' + cellTcl('right', { CoefficientVector: '1 2 1' });

  it('lists them, and asks for a width that comes from upstream', async () => {
    const place = workspace({ 'design.tcl': script });
    const stderrOf = async (flags) =>
      (await place.run(`build --config design.tcl ${flags}`)).stderr;
    expect(await stderrOf('')).toContain('"left" and "right". Pick one with --instance.');
    expect(await stderrOf('--instance right')).toMatch(/Data_Width is not set.*--width/s);
    const { parameters } = await manifestOf(
      place,
      '--config design.tcl --instance right --width 9',
    );
    expect(parameters).toMatchObject({ name: 'right', width: 9, outWidth: 11 });
  });

  it("serves a project's cores, beneath their own parameters", async () => {
    const cores = {
      first: { config: 'hw/design.tcl', instance: 'left', arch: 'da' },
      second: { config: 'hw/design.tcl', instance: 'right', parameters: { width: 9 } },
    };
    const place = workspace({
      'hw/design.tcl': script,
      'tapwright.config.json': JSON.stringify({
        defaults: { target: 'ice40', interface: 'axis' },
        cores,
      }),
    });
    expect((await place.run('build --no-check')).status).toBe(0);
    expect(JSON.parse(place.read('ip/second/second.json')).parameters).toMatchObject({
      target: 'ice40',
      interface: 'free',
      width: 9,
    });
  });
});

describe('a coefficient file whose path is stale', () => {
  const xci = xmlXci(
    'fir_0',
    { ...FILE_TAPS, Coefficient_File: 'C:\\old\\taps.coe' },
    { C_NUM_TAPS: 3 },
  );
  const coe = (taps) => `radix=10; coefdata=${taps};`;

  it.each(['ip/fir/taps.coe', 'ip/fir/data/taps.coe', 'taps.coe'])(
    'is found at %s',
    async (path) => {
      const place = workspace({ 'ip/fir/fir.xci': xci, [path]: coe('7,8,9') });
      const { parameters } = await manifestOf(place, '--config ip/fir/fir.xci');
      expect(parameters.coeffs).toEqual([7, 8, 9]);
    },
  );

  it.each([
    [{}, 'no such file is at its path or near this one'],
    [{ 'a/taps.coe': coe('7,8,9'), 'b/taps.coe': coe('7,8,1') }, 'which differ'],
    [{ 'taps.coe': coe('7,8') }, 'Vivado built it with 3 taps, but its coefficients have 2'],
  ])('is refused with %j, unless --coeffs stands in', async (files, message) => {
    const place = workspace({ 'fir.xci': xci, ...files });
    expect((await place.run('build --config fir.xci --no-check')).stderr).toContain(message);
    const { parameters } = await manifestOf(place, '--config fir.xci --coeffs 5,6');
    expect(parameters).toMatchObject({ coeffs: [5, 6], outWidth: 20 });
  });
});
