import { designCore } from '@tapwright/core';
import { firDsp } from '@tapwright/fir-classic';
import { describe, expect, it } from 'vitest';
import { fingerprint, generate, render } from '../src/index.js';

const TAPS = { coeffs: [3, -5, 3], width: 8, name: 'smooth' };

describe.each([
  ['verilog', 'v'],
  ['vhdl', 'vhd'],
])('a core in %s', (hdl, extension) => {
  const { files } = generate(firDsp, { ...TAPS, hdl });
  const manifest = JSON.parse(files['smooth.json']);

  it('has its files, and a fingerprint of each in the manifest', () => {
    const others = Object.fromEntries(Object.entries(files).slice(0, -1));
    expect(Object.keys(others)).toEqual([
      `smooth.${extension}`,
      `smooth_tb.${extension}`,
      'smooth.md',
      'smooth_response.svg',
      'smooth.core',
      'component.xml',
      'smooth_xgui.tcl',
    ]);
    expect(manifest.files).toEqual(
      Object.fromEntries(Object.entries(others).map(([name, text]) => [name, fingerprint(text)])),
    );
  });

  it('has the same ports in all of them', () => {
    expect(manifest.ports.map(({ name, width }) => `${name} ${width}`)).toEqual([
      'aclk 1',
      'aresetn 1',
      's_axis_data_tvalid 1',
      's_axis_data_tready 1',
      's_axis_data_tdata 8',
      'm_axis_data_tvalid 1',
      'm_axis_data_tready 1',
      'm_axis_data_tdata 16',
    ]);
    for (const file of [
      `smooth.${extension}`,
      `smooth_tb.${extension}`,
      'smooth.md',
      'component.xml',
    ])
      for (const { name } of manifest.ports) expect(files[file]).toContain(name);
  });
});

it('keeps integers beyond 2^53 exact in the manifest', () => {
  const { files } = generate(firDsp, { coeffs: [2n ** 60n + 1n, 1n], width: 4 });
  expect(JSON.parse(files['fir.json']).parameters.coeffs).toEqual(['1152921504606846977', 1]);
});

it('knows a file again after its line endings have changed', () => {
  expect(fingerprint('a\r\nb\r\n')).toBe(fingerprint('a\nb\n'));
  expect(fingerprint('a\nb\n')).not.toBe(fingerprint('a\nc\n'));
});

it("keeps a user's text as text", () => {
  const { files } = generate(firDsp, { ...TAPS, description: '<b>&"x"\n# y | z' });
  expect(files['component.xml']).not.toContain('<b>');
  expect(files['smooth.core']).toContain('description: "<b>&\\"x\\" # y | z"');
  expect(files['smooth.md']).toContain('\\<b\\>\\&"x" # y \\| z');
});

it.each([
  [undefined, 'Not checked for this build.'],
  [{ isVerified: true, outputs: 7, largestError: 0 }, 'Against the kernel: 7 outputs exact.'],
  [{ isVerified: true, outputs: 7, largestError: 0, modulus: '60' }, '7 outputs exact, modulo 60.'],
  [
    { isVerified: true, outputs: 7, largestError: 0.12345, errorBound: 0.8 },
    'within 0.123 of the real-valued reference; the bound is 0.8.',
  ],
  [{ isVerified: false, outputs: 0 }, 'Against the kernel: not verified'],
  [
    {
      isVerified: false,
      outputs: 7,
      largestError: 0,
      parts: [{ name: 'stage1', isVerified: false, outputs: 0 }],
    },
    'stage1 against its kernel: not verified',
  ],
])('says in the datasheet how far a core is verified: %j', (accuracy, text) => {
  const checks = accuracy ? [{ subject: 'ir', outputs: 7, failures: [] }] : [];
  expect(
    render(designCore(firDsp, TAPS)).files({ measurements: { checks, accuracy } })['smooth.md'],
  ).toContain(text);
});
