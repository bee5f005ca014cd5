import { rangeOf, times } from '@tapwright/core';
import { expect, it } from 'vitest';
import { dwt } from '../src/wavelets/index.js';

const frameOf = (values) =>
  values.map((value, index) => ({ lanes: [value], last: index === values.length - 1 }));

it('the bands have room for the gain at the end of an even frame, which passes that elsewhere', () => {
  const specOf = (parameters) => dwt.specify(dwt.parameters.parse(parameters), () => {});
  // With this scale, the usual gain of level 3 is just below 4, and that at the border is above.
  const { low, high } = specOf({ wavelet: 'rbio2.2' }).bank;
  const filters = [low, high].map((taps) => taps.map((tap) => tap * 1.07));
  const length = 64;
  const spec = specOf({ filters, levels: 3, length, width: 12 });
  const responses = times(length, (place) =>
    dwt.model(spec, frameOf(times(length, (index) => (index === place ? 2047n : 0n)))),
  );
  const peaks = times(length, (result) =>
    responses.reduce((all, each) => all + Math.abs(Number(each[result].lanes[0])), 0),
  );
  const [usual, atEnd] = [peaks.slice(0, 32), peaks.slice(32)].map((own) => Math.max(...own));
  expect(Math.ceil(Math.log2(atEnd))).toBe(Math.ceil(Math.log2(usual)) + 1);
  expect(Number(rangeOf(spec.band).max)).toBeGreaterThan(atEnd);
});
