import { describe, expect, it, vi } from 'vitest';
import { dcGain, quantise, symmetryOf } from '../src/index.js';

const quantised = (values, options = {}) => quantise(values, options, () => {});

describe('quantise', () => {
  it('takes integers as they are', () => {
    expect(quantised([3, -300, 2n ** 62n])).toEqual({
      values: [3n, -300n, 2n ** 62n],
      width: 64,
      fraction: 0,
    });
    expect(quantised([1, 2], { coeffFrac: 15 })).toMatchObject({ values: [1n, 2n], fraction: 15 });
  });

  it('refuses integers that do not fit', () => {
    expect(() => quantised([1, 2, 3, 300], { coeffWidth: 8 })).toThrow(
      'Coefficient 3 is 300, which needs 10 signed bits, but --coeff-width is 8. Raise it to 10',
    );
    expect(() => quantised([2n ** 63n])).toThrow('needs 65 signed bits, but the most is 64');
  });

  it('refuses taps that all round to zero, and suggests a scale', () => {
    expect(() => quantised([0.01, 0.02, 0.01], { coeffFrac: 0 })).toThrow(
      'Every coefficient rounds to zero with 0 fraction bits. Use --coeff-frac 20',
    );
    expect(quantised([0.01, 0.02, 0.01], { coeffFrac: 15 }).values).toEqual([328n, 655n, 328n]);
  });

  it('never wraps a tap that does not fit', () => {
    expect(() => quantised([0.5, 1.0, 0.5], { coeffWidth: 16, coeffFrac: 15 })).toThrow(
      'Coefficient 1 is 1, which does not fit 16 signed bits with 15 fraction bits. ' +
        'Lower --coeff-frac to 14, or raise --coeff-width to 17.',
    );
  });

  it('gives real taps as many fraction bits as fit', () => {
    expect(quantised([0.25, 0.1], { coeffWidth: 16 })).toMatchObject({ fraction: 16 });
    expect(quantised([-0.25, 0.1], { coeffWidth: 16 })).toMatchObject({ fraction: 17 });
    expect(quantised([0.999999, 0.1], { coeffWidth: 8 }).values).toEqual([64n, 6n]);
  });

  it('says so when it picks the width', () => {
    const warn = vi.fn();
    quantise([0.5], {}, warn);
    expect(warn).toHaveBeenCalledWith(
      expect.stringContaining('rounded to 16 bits with 15 fraction bits'),
    );
  });

  it('reports the gain after rounding', () => {
    expect(dcGain(quantised([0.3, 0.3, 0.4], { coeffWidth: 3 }))).toBe(7 / 8);
  });
});

it.each([
  [[1, 2, 1], 'symmetric'],
  [[0, 1, 2, 2, 1, 0, 0], 'symmetric'],
  [[1, 0, -1], 'antisymmetric'],
  [[1, 5, -1], 'none'],
  [[0, 7], 'none'],
])('the symmetry of %j is %s', (taps, symmetry) => {
  expect(symmetryOf(taps.map(BigInt))).toBe(symmetry);
});
