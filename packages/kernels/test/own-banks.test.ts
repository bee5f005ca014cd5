import { expect, it } from 'vitest';
import { bankNamed, synthesisOf } from '../src/wavelets/library.js';
import { bankListed } from '../src/wavelets/own-bank.js';

function listed(rows) {
  const warnings = [];
  const { low, high } = bankListed(rows, 16, (each) => warnings.push(each));
  return { low, high, warnings };
}

it.each(['haar', 'db2', 'sym5', 'bior2.2', 'bior3.5'])(
  "takes PyWavelets' whole bank of %s, in rows or columns",
  (name) => {
    const { low, high } = bankNamed(name);
    const inverse = synthesisOf({ low, high });
    const rows = [low, high, inverse.low, inverse.high];
    const columns = low.map((_, tap) => rows.map((row) => row[tap]));
    for (const written of [rows, columns])
      expect(listed(written)).toEqual({ low, high, warnings: [] });
  },
);

it('warns of filters that are swapped, misaligned or not orthogonal', () => {
  const { low, high } = bankNamed('db2');
  expect(listed([high, low]).warnings).toEqual([
    expect.stringContaining('the low-pass comes first'),
  ]);
  expect(listed([low, [0, ...high]]).warnings).toEqual([expect.stringContaining('aligned')]);
  const rough = low.map((tap) => Number(tap.toFixed(3)));
  expect(listed([rough]).warnings).toEqual([expect.stringContaining('more digits')]);
  expect(listed([[1, 2, 2, 1]]).warnings).toEqual([expect.stringContaining('not orthogonal')]);
});
