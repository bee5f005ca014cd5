import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const FLAGS = '--arch mux-da --size 4x2 --lanes 2 --width 8 --unsigned';

it('filters a PGM into a PNG, and that back into a PGM', async () => {
  const { run, folder } = workspace({
    'in.pgm': 'P2 4 2 255\n10 200 20 30\n40 40 250 0\n',
    'sharpen.txt': '2 -1\n0  0\n',
  });
  await run(
    `sim fir2d ${FLAGS} --coeffs sharpen.txt --as-pixels --input in.pgm --output sharp.png`,
  );
  await run(`sim fir2d ${FLAGS} --coeffs 1 --input sharp.png --output out.pgm`);
  expect(readFileSync(join(folder, 'out.pgm'))).toEqual(
    Buffer.from([...Buffer.from('P5\n4 2\n255\n'), 20, 255, 0, 40, 80, 40, 255, 0]),
  );
});

it('refuses a ragged matrix and an image of another size', async () => {
  const { run, list } = workspace({
    'in.pgm': 'P2 2 2 255\n1 2 3 4\n',
    'ragged.csv': '1,2,1\n2,4\n',
  });
  const [ragged, small] = await Promise.all(
    ['ragged.csv', '1,1/1,1'].map((coeffs) =>
      run(`sim fir2d ${FLAGS} --coeffs ${coeffs} --input in.pgm --output out.png`),
    ),
  );
  expect([ragged.status, small.status]).toEqual([2, 2]);
  expect(ragged.stderr).toContain('has 3 values in row 0 and 2 in row 1');
  expect(small.stderr).toContain('Use --size 2x2');
  expect(list()).toEqual(['in.pgm', 'ragged.csv']);
});
