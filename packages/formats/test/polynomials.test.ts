import { expect, it } from 'vitest';
import filters from './polynomials.json';
import { readAs } from './reading.js';

function filtered(signal, [b0, b1, b2, a0, a1, a2]) {
  const results = [];
  signal.forEach((x, n) => {
    const forward = b0 * x + b1 * (signal[n - 1] ?? 0) + b2 * (signal[n - 2] ?? 0);
    results.push((forward - a1 * (results[n - 1] ?? 0) - a2 * (results[n - 2] ?? 0)) / a0);
  });
  return results;
}

it.each(Object.entries(filters))('splits b and a into sections: %s', (_, { b, a, response }) => {
  const { values } = readAs('sections', 'ba.csv', `${b}\n${a}`);
  expect(values).toHaveLength(Math.ceil((Math.max(b.length, a.length) - 1) / 2));
  const impulse = response.map((_, n) => Number(n === 0));
  expect(values.reduce(filtered, impulse)).toEqual(response.map((each) => expect.closeTo(each, 8)));
});

it('refuses an order that no cascade of ours can have', () => {
  const long = Array(34).fill(0.5);
  expect(() => readAs('sections', 'ba.csv', `b,${long}\na,${long}`)).toThrow('the most is 32');
});
