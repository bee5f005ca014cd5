import { readFileSync } from 'node:fs';
import { simulated, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { filled, frame, IMAGE, mult, muxDa, reload, rowsOf } from './helpers.js';

const vectors = JSON.parse(readFileSync(new URL('vectors.json', import.meta.url), 'utf8'));
const RELOADABLE = { reload: true, coeffWidth: 8 };

describe("equals SciPy's convolve2d, and lfilter for the stream border, on frames back to back", () => {
  const expectBothBorders = async (design, options, { problem, input, ...results }) => {
    for (const border of ['zero', 'stream']) {
      const { values } = await simulated(design({ ...problem, ...options, border }), input);
      expect(values, `${border} ${JSON.stringify(options)}`).toEqual(results[border]);
    }
  };

  it.each(Object.entries(vectors.general))('%s', async (_, vector) => {
    const asInPaper = { clocksPerSample: 8, groupSize: 4, segment: 4, bankRegisters: false };
    await expectBothBorders(muxDa, {}, vector);
    await expectBothBorders(muxDa, { ...RELOADABLE, clocksPerSample: 3 }, vector);
    await expectBothBorders(muxDa, { ...asInPaper, lines: 'registers' }, vector);
    await expectBothBorders(mult, {}, vector);
    await expectBothBorders(mult, RELOADABLE, vector);
  });

  it.each(Object.entries(vectors.separable))('separable: %s', async (_, vector) => {
    for (const multiplier of ['dsp', 'shift-add'])
      await expectBothBorders(mult, { separable: true, multiplier }, vector);
  });

  it.each(['none', 'banks', 'terms'])(
    'with --sharing %s and look-ahead adders',
    async (sharing) => {
      const options = { sharing, adder: 'cla4', groupSize: 3, clocksPerSample: 8 };
      await expectBothBorders(muxDa, options, vectors.general['3 x 3']);
    },
  );
});

it.each([
  [
    'stream',
    [
      [0, 7, 0, -2, 16, -62, 20, -58],
      [25, -4, 110, 72, -74, 68, -78, 64],
      [-76, 94, -31, 66, 46, 10, 38, 2],
      [28, -109, 182, 68, 90, 96, 70, 76],
    ],
  ],
  [
    'zero',
    [
      [0, 7, 0, -2, 16, -62, 20, -58],
      [9, 33, 114, 72, -74, 68, -78, 64],
      [47, 83, 9, 66, 46, 10, 38, 2],
      [-51, -12, 193, 68, 90, 96, 70, 76],
    ],
  ],
])('gives the worked example with the %s border', async (border, values) => {
  const cores = [
    muxDa({ preset: 'mux-lut-4x4', adder: 'native', border }),
    mult({ preset: 'mult-block-4x4', border }),
  ];
  for (const core of cores) expect(await simulated(core, IMAGE)).toEqual({ values });
});

describe.each([
  ['mux-da, bit by bit', (parameters) => muxDa({ ...parameters, clocksPerSample: 8 })],
  ['mux-da, all bits at once', muxDa],
  ['mult', mult],
])('%s', (_, design) => {
  const first = [
    [1, -2, 3],
    [4, 5, -6],
  ];
  const second = [
    [-128, 127, 0],
    [9, -1, 64],
  ];
  const core = design({ ...RELOADABLE, coeffs: first, size: '3x2', width: 8, unsigned: true });
  // Its result is the matrix in force, unflipped.
  const dot = frame([
    [1, 0, 0],
    [0, 0, 0],
  ]);
  const results = async (...parts) => rowsOf((await trace(core, parts.flat())).outputs, 3);

  it('takes a new matrix from the next frame on, wherever in a frame it arrives', async () => {
    for (let taken = 1; taken <= dot.length; taken++) {
      const parts = [dot.slice(0, taken), reload(second), dot.slice(taken), dot, dot];
      expect(await results(...parts)).toEqual([...first, ...second, ...second]);
    }
  });

  it('keeps its matrix while a reload is incomplete', async () => {
    const words = reload(second);
    const parts = [words.slice(0, -1), dot, words.slice(-1), dot, reload([[7, 7]]), dot];
    expect(await results(...parts)).toEqual([...first, ...second, ...second]);
  });

  it('holds the most negative matrix on a white frame', async () => {
    const rows = await results(reload(filled(2, 3, -128)), frame(filled(2, 3, 255)));
    expect(rows[1][2]).toBe(-6 * 128 * 255);
  });
});

it('rounds and clamps results --as-pixels', async () => {
  const problem = { coeffs: [[1.75, -0.75]], size: '5x2', width: 8, asPixels: true };
  const dark = [0, 0, 0, 0, 0];
  expect(
    await simulated(mult({ ...problem, unsigned: true }), [[1, 200, 10, 100, 100], dark]),
  ).toEqual({
    values: [[2, 255, 0, 168, 100], dark],
  });
  expect(await simulated(muxDa(problem), [[1, 100, -100, 0, 0], dark])).toEqual({
    values: [[2, 127, -128, 75, 0], dark],
  });
});

it.each([
  [muxDa, { coeffs: [[1, 2], [3]] }, 'rows must be equally long'],
  [muxDa, { lanes: 5 }, 'does not divide a line of 12 pixels. Use 1, 2, 3, 4, 6 or 12'],
  [muxDa, { size: '12' }, 'must be like 1920x1080'],
  [muxDa, { coeffs: filled(1, 8, 1), groupSize: 4, segment: 6 }, 'whole groups of 4 taps. Use 8'],
  [muxDa, { coeffs: filled(64, 64, 255) }, '16384 multiplexers, but the most is 8192'],
  [muxDa, { coeffs: filled(9, 1, 1), size: '4096x9', lines: 'registers' }, 'Use --lines ram'],
  [muxDa, { asPixels: true, overflow: 'wrap' }, '--as-pixels clamps'],
  [mult, { separable: true }, 'w[1][1] is 4 and does not fit'],
  [mult, { separable: true, reload: true }, '--separable needs a fixed matrix'],
  [mult, { coeffs: filled(64, 64, 1), lanes: 2 }, '8192 products a clock'],
])('refusal %# names the rule', (design, change, message) => {
  const coeffs = [
    [1, 2],
    [3, 4],
  ];
  expect(() => design({ coeffs, size: '12x4', ...change })).toThrow(message);
});
