import { TARGET_NAMES } from '@tapwright/core';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

it.each(TARGET_NAMES)(
  'gives real cell counts for %s, and checks the mapped netlist',
  async (target) => {
    const { stdout } = await workspace().run(
      `build fir --coeffs 1,2,1 --width 4 --target ${target} --check netlist --json`,
    );
    const { checks, resources } = JSON.parse(stdout).measurements;
    expect(checks).toMatchObject(
      ['ir', 'hdl', 'netlist'].map((subject) => ({ subject, failures: [] })),
    );
    expect(resources).toMatchObject({ target, yosysVersion: '0.55' });
    expect(Math.min(resources.luts, resources.flipFlops)).toBeGreaterThan(4);
  },
);

it.each([1, 8])(
  'keeps the clock enable of delays in the xc7 netlist at %i clocks a sample',
  async (clocks) => {
    const line = `build fir --arch da --coeffs 1,0,0,0,2 --width 8 --clocks-per-sample ${clocks} --check netlist --json`;
    const { checks, resources } = JSON.parse((await workspace().run(line)).stdout).measurements;
    expect(checks.at(-1)).toMatchObject({ subject: 'netlist', failures: [] });
    const storage = Object.entries(resources.cells).filter(([type]) => /^(SRL|RAM)/.test(type));
    expect(Object.fromEntries(storage)).toEqual(clocks === 8 ? { RAM32M: 1 } : {});
  },
);

it.each(['ecp5', 'gowin', 'intel-alm'])('checks a netlist with LUT RAM on %s', async (target) => {
  const line = `build fir-frame --arch srl-tree --coeffs 1,0,0,0,0,0,0,0,0,0,2 --width 4 --target ${target} --check netlist --json`;
  const { checks, resources } = JSON.parse((await workspace().run(line)).stdout).measurements;
  expect(checks.at(-1)).toMatchObject({ subject: 'netlist', failures: [] });
  expect(Object.keys(resources.cells).join()).toMatch(/DPR16X4|RAM16SDP|MLAB/);
});

it('checks a netlist with DSP blocks', async () => {
  const line =
    'build fir --arch dsp --coeffs 1160,-6098,13075,13075,-6098,1160 --check netlist --json';
  const { checks, resources } = JSON.parse((await workspace().run(line)).stdout).measurements;
  expect(checks.at(-1)).toMatchObject({ subject: 'netlist', failures: [] });
  expect(resources).toMatchObject({ dsps: 3, carries: 0 });
});
