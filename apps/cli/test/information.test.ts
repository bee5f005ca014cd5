import { expect, it } from 'vitest';
import { workspace } from './cli.js';

it('lists kernels, architectures and presets', async () => {
  const { run } = workspace();
  expect(JSON.parse((await run('list --json')).stdout)).toContainEqual({
    kernel: 'dot',
    arch: 'da',
    package: '@tapwright/fir-da',
    presets: ['dct8'],
  });
  expect((await run('list')).stdout).toContain('da-basic');
});

it.each(['describe fir', 'build fir --help', 'help sim fir'])(
  'shows flags from the schemas in `%s`',
  async (line) => {
    const { status, stdout } = await workspace().run(line);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /--width <BITS> +The width of an input sample\. \(1 to 64;\s+default\s+16\)/,
    );
    expect(stdout).toContain('--no-preadd-growth');
  },
);

it('reports a coefficient file, and reads its own report back', async () => {
  const { run, write } = workspace({ 'h.csv': '0.25,0.5,0.25' });
  const { stdout } = await run('coeffs h.csv --coeff-width 8 --json');
  expect(JSON.parse(stdout)).toEqual({
    format: 'text',
    taps: 3,
    symmetry: 'symmetric',
    width: 8,
    fraction: 7,
    dcGain: 1,
    values: [0.25, 0.5, 0.25],
    quantised: [32, 64, 32],
  });
  write('again.json', stdout);
  expect((await run('coeffs again.json')).stdout).toMatch(/Values +0.25, 0.5, 0.25/);
});
