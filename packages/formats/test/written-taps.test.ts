import { expect, it } from 'vitest';
import { coefficientText } from '../src/index.js';
import { readAs } from './reading.js';

const TAPS = [
  { values: [0n, -2048n, 2047n, 1n, 0n], width: 12, fraction: 11 },
  { values: [1n, 0n, 1n], width: 2, fraction: 0 },
  { values: [-3n], width: 3, fraction: -2 },
  { values: [10n, 11n, 100n, 101n, 1n, 2n, 3n, 4n, 5n, 6n], width: 8, fraction: 0 },
  { values: [0x3e800000n, 0x3f000000n], width: 32, fraction: 31 },
  { values: [-(2n ** 63n), 2n ** 63n - 1n], width: 64, fraction: 100 },
];

it.each(['a.coe', 'a.h', 'a.csv', 'a.mem'])('reads back the %s that it writes', (name) => {
  for (const taps of TAPS) {
    const { values, quantising, warnings } = readAs('taps', name, coefficientText(name, taps));
    expect([values.map(BigInt), quantising.coeffFrac ?? 0, warnings]).toEqual([
      taps.values,
      taps.fraction,
      [],
    ]);
  }
});

it('names the formats that it writes', () => {
  expect(() => coefficientText('a.xlsx', TAPS[0])).toThrow('Use .coe, .h, .csv or .mem');
});
