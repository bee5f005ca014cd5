import { Random } from '@tapwright/core';
import { describe, expect, it, vi } from 'vitest';
import { dot } from '../src/arithmetic/index.js';
import { fir } from '../src/fir/index.js';
import resampling from './upfirdn-vectors.json';
import vectors from './vectors.json';

const specOf = (kernel, parameters, warn = () => {}) =>
  kernel.specify(kernel.parameters.parse(parameters), warn);

function filter(parameters, samples) {
  const beats = samples.map((sample) => ({ lanes: [BigInt(sample)] }));
  return fir.model(specOf(fir, parameters), beats).map(({ lanes }) => Number(lanes[0]));
}

describe('fir', () => {
  it.each(vectors.fir)(
    "equals SciPy's upfirdn at $width bits",
    ({ coeffs, width, input, output }) => {
      expect(filter({ coeffs, width }, input)).toEqual(output);
    },
  );

  it.each(resampling)(
    "equals SciPy's upfirdn at $problem.interpolate/$problem.decimate on $problem.channels channels",
    ({ problem, input, output }) => expect(filter(problem, input)).toEqual(output),
  );

  it.each(Object.entries(vectors.rounding.output))('rounds %s as Python does', (round, output) => {
    expect(filter({ coeffs: [1], drop: 2, round }, vectors.rounding.input)).toEqual(output);
  });

  it.each([
    ['half-up', [-1, 0, 1, 2]],
    ['half-down', [-2, -1, 0, 1]],
    ['half-odd', [-1, -1, 1, 1]],
  ])('breaks ties %s', (round, output) => {
    expect(filter({ coeffs: [1], drop: 1, round }, [-3, -1, 1, 3])).toEqual(output);
  });

  it('saturates or wraps, and warns that it will', () => {
    const narrow = { coeffs: [3], width: 4, outWidth: 4 };
    expect(filter(narrow, [7, -8, 2])).toEqual([7, -8, 6]);
    expect(filter({ ...narrow, overflow: 'wrap' }, [7, -8, 2])).toEqual([5, -8, 6]);
    const warn = vi.fn();
    specOf(fir, narrow, warn);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('--drop 2 keeps the high bits'));
  });

  it('has a stimulus that reaches both ends of the output range', () => {
    const spec = specOf(fir, { coeffs: [9, -40, 0, 77, 5, -3], width: 12 });
    const { input, output } = fir.streams(spec);
    const stimulus = fir.stimulus(spec, { input, random: new Random(1), randomBeats: 0 });
    const results = fir.model(spec, stimulus).map(({ lanes }) => lanes[0]);
    expect(results).toContain(output.lanes[0].range.min);
    expect(results).toContain(output.lanes[0].range.max);
  });

  it("plots the response that SciPy's freqz finds, before and after quantising", () => {
    const { coeffs, frequencies, decibels } = vectors.response;
    const [before, after] = fir.describe(specOf(fir, { coeffs, coeffWidth: 5 })).plots[0].series;
    frequencies.forEach((frequency, index) => {
      expect(before.points.find(([x]) => x === frequency)[1]).toBeCloseTo(decibels[index], 6);
    });
    expect(after.points).not.toEqual(before.points);
  });

  it('reports the real DC gain and the binary point', () => {
    const spec = specOf(fir, { coeffs: [0.25, 0.5, 0.25], coeffWidth: 8, drop: 3 });
    expect(fir.describe(spec).facts).toContainEqual({
      label: 'DC gain',
      value: '1 (0.00 dB); 16 if the output is read as an integer',
    });
    expect(fir.streams(spec).output.lanes[0].fraction).toBe(4);
  });

  it('refuses a filter of zeros, and dropping every bit', () => {
    expect(() => specOf(fir, { coeffs: [0, 0] })).toThrow('Every coefficient is zero');
    expect(() => specOf(fir, { coeffs: [1], width: 4, drop: 4 })).toThrow('Drop at most 3.');
  });
});

describe('dot', () => {
  it("equals NumPy's matrix product", () => {
    const { coeffs, input, output } = vectors.dot;
    const beats = input.map((vector) => ({ lanes: vector.map(BigInt) }));
    const results = dot.model(specOf(dot, { coeffs, width: 8 }), beats);
    expect(results.map(({ lanes }) => lanes.map(Number))).toEqual(output);
  });

  it('refuses ragged rows', () => {
    expect(() => specOf(dot, { coeffs: [[1, 2], [3]] })).toThrow(
      'has 2 values in row 0 and 1 in row 1',
    );
  });
});
