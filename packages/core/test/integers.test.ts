import { expect, it } from 'vitest';
import { abs, signedDigits, total } from '@tapwright/core';

it('splits a value into signed powers of two, no two of which are neighbours', () => {
  expect(signedDigits(7n)).toEqual([8n, -1n]);
  expect(signedDigits(0n)).toEqual([]);
  for (let value = -300n; value <= 300n; value++) {
    const digits = signedDigits(value);
    expect(total(digits)).toBe(value);
    const sizes = digits.map(abs);
    expect(sizes.filter((size) => (size & (size - 1n)) !== 0n)).toEqual([]);
    expect(sizes.slice(1).filter((size, index) => size * 4n > sizes[index])).toEqual([]);
  }
});
