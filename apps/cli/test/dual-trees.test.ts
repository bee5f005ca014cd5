import { times } from '@tapwright/core';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const PIXELS = '--arch split-lift --biort legall --width 8 --unsigned';

/** An array of bytes, as NumPy saves it. */
function npy(shape, values, isColumnMajor = false) {
  const header =
    `{'descr': '|u1', 'fortran_order': ${isColumnMajor ? 'True' : 'False'}, 'shape': (${shape}), }`.padEnd(
      118,
    );
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'),
    Buffer.from(values),
  ]);
}

it('draws a vertical edge in the two tiles of the vertical orientations', async () => {
  const { run, read } = workspace({ 'in.csv': '0,0,0,90,90,90\n'.repeat(4) });
  expect(
    (await run(`sim dtcwt2d ${PIXELS} --size 6x4 --input in.csv --output out.pgm`)).status,
  ).toBe(0);
  const [, header, shades] = /^(P5\n\d+ \d+\n255\n)(.*)$/s.exec(read('out.pgm'));
  expect(header).toBe('P5\n9 4\n255\n');
  expect([...shades].map((shade) => (shade === '\0' ? '.' : '#')).join('')).toBe(
    ['.......#.', '.......#.', '.#.......', '.#.......'].join(''),
  );
});

it('reads a volume in either order of NumPy, and names the size of another', async () => {
  const voxel = (z, y, x) => 100 * z + 7 * y * y + 13 * x;
  const { run, read } = workspace({
    'rows.npy': npy(
      [2, 4, 6],
      times(48, (index) => voxel(Math.floor(index / 24), Math.floor(index / 6) % 4, index % 6)),
    ),
    'columns.npy': npy(
      [2, 4, 6],
      times(48, (index) => voxel(index % 2, (index >> 1) % 4, index >> 3)),
      true,
    ),
  });
  const sim = (size, name) =>
    run(`sim dtcwt3d ${PIXELS} --size ${size} --input ${name}.npy --output ${name}-${size}.json`);
  const [, , other] = await Promise.all([
    sim('6x4x2', 'rows'),
    sim('6x4x2', 'columns'),
    sim('6x2x4', 'rows'),
  ]);
  expect(read('columns-6x4x2.json')).toBe(read('rows-6x4x2.json'));
  expect(JSON.parse(read('rows-6x4x2.json')).highpasses[0][0][1][2]).toHaveLength(28);
  expect([other.status, other.stderr]).toEqual([
    2,
    expect.stringContaining('the volume is 6x4x2, but the core takes 6x2x4'),
  ]);
});

it.each([
  ['--input in.txt --output out.csv', 'these bands go into .json'],
  [
    '--inverse --input in.txt --output out.json',
    'no valid .json file with "lowpass" and "highpasses"',
  ],
  [
    '--inverse --input short.json --output out.json',
    'highpasses[0] has 1 value along axis 0, but the core takes the shape 2 x 2',
  ],
  ['--inverse --input text.json --output out.json', 'a band has the value "1j"'],
])('refuses %s', async (flags, message) => {
  const { run } = workspace({
    'in.txt': '1 2 3 4',
    'short.json': '{ "lowpass": [1, 2, 3, 4], "highpasses": [[[0, 0]]] }',
    'text.json': '{ "lowpass": [1, 2, 3, 4], "highpasses": [[[0, 0], [0, "1j"]]] }',
  });
  const { status, stderr } = await run(`sim dtcwt ${PIXELS} --length 4 ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
