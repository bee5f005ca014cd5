import { expect, it, vi } from 'vitest';
import { readIndices, sourceOf } from '../src/index.js';

it.each([
  ['a column', 'p.txt', '2\n0\n3\n1\n', [2, 0, 3, 1]],
  ['a matrix, row by row', 'p.csv', '2,0\n3,1\n', [2, 0, 3, 1]],
  ["NumPy's savetxt", 'p.txt', '2.000000e+00\n0.000000e+00\n1.000000e+00\n', [2, 0, 1]],
  ['hex words, without a sign', 'p.mem', '0f\n80\nff\n', [15, 128, 255]],
  ['a C array', 'p.h', 'const uint8_t scan[3] = { 0x00, 0x81, 0x01 };', [0, 129, 1]],
  [
    'a ROM',
    'p.coe',
    'memory_initialization_radix=16;\nmemory_initialization_vector=f,0,8;',
    [15, 0, 8],
  ],
])('reads %s', (_, name, text, indices) => {
  const warn = vi.fn();
  expect(readIndices(sourceOf(name, text), {}, warn).values).toEqual(indices);
  expect(warn).not.toHaveBeenCalled();
});

it('points to --set for a table with a column of row numbers', () => {
  const source = sourceOf('p.csv', 'j,p\n0,2\n1,0\n2,1\n');
  const warn = vi.fn();
  readIndices(source, {}, warn);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('--set K'));
  expect(readIndices(source, { set: 1 }, warn).values).toEqual([2, 0, 1]);
});
