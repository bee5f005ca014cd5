import { times } from '@tapwright/core';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const IMAGE = times(5, (y) => times(7, (x) => (37 * y + 11 * x * x + 5 * x * y) % 256));
const PGM = `P2 7 5 255\n${IMAGE.map((row) => row.join(' ')).join('\n')}\n`;
const CORE = 'sim dwt2d --wavelet 9/7 --levels 2 --size 7x5 --width 8 --unsigned';

it.each(['json', 'csv', 'npy'])(
  'gets an image back from its bands in a .%s file',
  async (format) => {
    const { run, read } = workspace({ 'in.pgm': PGM });
    expect((await run(`${CORE} --input in.pgm --output bands.${format}`)).status).toBe(0);
    expect((await run(`${CORE} --inverse --input bands.${format} --output back.json`)).status).toBe(
      0,
    );
    expect(JSON.parse(read('back.json')).values).toEqual(IMAGE);
  },
);

it('lays the bands side by side, and lists several frames', async () => {
  const { run, read } = workspace({ 'in.txt': '12 200 37 90 255 0 64\n1 1 1 1 1 1 1\n' });
  const command = 'sim dwt --wavelet 5/3 --length 7 --input in.txt --output';
  await Promise.all([run(`${command} bands.csv`), run(`${command} bands.json`)]);
  expect(read('bands.csv')).toBe('100,67,201,-15,176,-56,-159\n1,1,1,1,0,0,0\n');
  expect(JSON.parse(read('bands.json')).frames.at(-1)).toEqual({
    bands: [
      [1, 1, 1, 1],
      [0, 0, 0],
    ],
  });
});

it('draws the bands, with zero as grey', async () => {
  const { run, read } = workspace({ 'in.csv': '0,0,0,0\n0,0,0,0\n' });
  await run('sim dwt2d --wavelet 5/3 --size 4x2 --input in.csv --output bands.pgm');
  // Bytes of 128 are no UTF-8.
  expect(read('bands.pgm')).toBe(`P5\n4 2\n255\n${'\ufffd'.repeat(8)}`);
});

it.each([
  [
    '--size 8x5 --input in.pgm',
    'the picture is 7 x 5, but the core takes images of 8 x 5. Use --size 7x5.',
  ],
  ['--size 7x4 --input in.csv', 'the table is 7 x 5, but the core takes images of 7 x 4.'],
  ['--size 7x5 --inverse --input in.pgm', 'a picture of bands is only for the eye'],
  [
    '--size 4x4 --inverse --input bands.json',
    'bands[0] has 1 value along axis 0, but the core takes the shape 2 x 2.',
  ],
  ['--size 2x2 --inverse --levels 1 --width 4 --input bands.json', 'a band has the value 900'],
])('refuses %s, and writes nothing', async (flags, message) => {
  const files = {
    'in.pgm': PGM,
    'in.csv': IMAGE.join('\n'),
    'bands.json': '{"bands": [[[900]], [[[0]], [[0]], [[0]]]]}',
  };
  const { run, list } = workspace(files);
  const { status, stderr } = await run(`sim dwt2d --wavelet 5/3 ${flags} --output out.json`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(list()).toEqual(Object.keys(files).sort());
});

it.each([
  ['--wavelet db4 --length 131072', 'a periodic frame can have up to 65536 samples'],
  ['--wavelet 5/3 --length 64 --variable-length', 'which only lifting gives'],
])('gives only the reason that counts when no architecture builds %s', async (flags, reason) => {
  const { status, stderr } = await workspace().run(`build dwt ${flags} --no-check`);
  expect([status, stderr.match(/^error: .*/gm)]).toEqual([2, [expect.stringContaining(reason)]]);
});
