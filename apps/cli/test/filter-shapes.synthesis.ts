import { expect, it } from 'vitest';
import { workspace } from './cli.js';

async function measured(flags) {
  const { status, stdout } = await workspace().run(`build fir --width 6 ${flags} --json`);
  expect(status).toBe(0);
  return JSON.parse(stdout).measurements;
}

it.each(['dsp', 'shift-add', 'da'])(
  'two paths by %s take fewer LUTs than two cores',
  async (arch) => {
    const flags = `--arch ${arch} --coeffs 3,-5,17,40,17,-5,3 --decimate 2 --clocks-per-sample 2`;
    const [one, two] = await Promise.all(
      [1, 2].map((paths) => measured(`${flags} --paths ${paths}`)),
    );
    expect(two.resources.luts).toBeLessThan(2 * one.resources.luts);
  },
);

// Without a reset, Yosys is free to pack delay lines into shift registers, and must keep initial values.
it.each([
  '--arch dsp --coeffs 3,-5,17,9,1,4 --decimate 2 --clocks-per-sample 2 --no-reset --framing packet',
  '--arch da --coeffs 3,-5,17,-5,3 --reload --coeff-width 6 --clocks-per-sample 4 --no-reset',
  '--arch dsp --coeffs 3,-5,17,-5,3 --clock-enable --latency 12 --input-fifo 4',
])('the mapped netlist is right with %s', async (flags) => {
  const { checks } = await measured(`${flags} --check netlist`);
  expect(checks.at(-1)).toMatchObject({ subject: 'netlist', failures: [] });
});
