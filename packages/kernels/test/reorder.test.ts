import { chunks, PORTS } from '@tapwright/core';
import { describe, expect, it, vi } from 'vitest';
import { reorder } from '../src/reorder/index.js';
import vectors from './order-vectors.json';

const specOf = (parameters, warn = () => {}) =>
  reorder.specify(reorder.parameters.parse(parameters), warn);

const frame = (words, lanes = 1) =>
  chunks(words.map(BigInt), lanes).map((each, index, all) => ({
    lanes: each,
    last: index === all.length - 1,
  }));

function permute(parameters, words) {
  const spec = specOf(parameters);
  const beats = chunks(words, spec.permutation.length).flatMap((block) => frame(block, spec.lanes));
  return reorder.model(spec, beats).flatMap(({ lanes }) => lanes.map(Number));
}

describe('named orders', () => {
  it.each(vectors)('$order and its inverse equal NumPy', ({ order, input, output, inverse }) => {
    expect(permute({ order }, input)).toEqual(output);
    expect(permute({ order, inverse: true }, input)).toEqual(inverse);
  });

  it('does not depend on the lanes', () => {
    const [{ order, input, output }] = vectors;
    expect(permute({ order, lanes: 5 }, input)).toEqual(output);
  });

  it("starts as JPEG's scan does", () => {
    expect(specOf({ order: 'zigzag:8' }).permutation.slice(0, 15)).toEqual([
      0, 1, 8, 16, 9, 2, 3, 10, 17, 24, 32, 25, 18, 11, 4,
    ]);
  });

  it('interleaves WiMAX by columns, and swaps neighbours in the odd ones for 16-QAM', () => {
    expect(specOf({ order: 'wimax:qpsk' }).permutation).toEqual(
      specOf({ order: 'transpose:6x16' }).permutation,
    );
    const { permutation } = specOf({ order: 'WiMAX:16QAM' });
    expect(permutation.slice(10, 16)).toEqual([160, 176, 17, 1, 49, 33]);
    expect(permutation.slice(22, 26)).toEqual([177, 161, 2, 18]);
  });
});

describe('lists', () => {
  it('recognises one that counts from 1, and says so', () => {
    const warn = vi.fn();
    expect(specOf({ permutation: [3, 1, 2] }, warn).permutation).toEqual([2, 0, 1]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('counting from 1'));
  });
});

it.each([
  [
    { permutation: [0, 1, 1, 3] },
    '1 is repeated; 2 is missing. Its 4 entries must hold each index from 0 to 3',
  ],
  [
    { permutation: [1, 2, 2, 4] },
    '2 is repeated; 3 is missing. Its 4 entries must hold each index from 1 to 4',
  ],
  [{ permutation: [0, 1, 7] }, '7 is out of range; 2 is missing'],
  [{ permutation: [0, 0, 0, 0, 0, 0, 0, 0] }, '1, 2, 3, 4 and 3 others are missing'],
  [{ permutation: [] }, 'a block has 1 to 65536 words'],
  [{}, 'The order is missing'],
  [{ permutation: [0], order: 'reverse:1' }, 'Keep only one'],
  [{ order: 'transpose:4' }, 'it must be transpose:RxC'],
  [{ order: 'transpose:99999x99999' }, 'a block has 1 to 65536'],
  [{ order: 'bit-reverse:12' }, 'a power of 2, such as 16'],
  [{ order: 'zigzag:4', lanes: 3 }, 'Use 1, 2, 4, 8 or 16'],
])('refuses %j', (parameters, message) => {
  expect(() => specOf(parameters)).toThrow(message);
});

it('takes a long frame as whole blocks and a short one, and is right again after tlast', () => {
  const spec = specOf({ order: 'reverse:3' });
  const input = [...frame([1, 2, 3, 4]), ...frame([5, 6, 7])];
  const output = reorder
    .model(spec, input)
    .map(({ lanes, unspecified }) => (unspecified ? '?' : lanes[0]));
  expect(output.join(' ')).toBe('3 2 1 ? ? ? 7 6 5');
  expect(reorder.events(spec, input)).toEqual({
    [PORTS.unexpectedLast]: 1,
    [PORTS.missingLast]: 1,
  });
});
