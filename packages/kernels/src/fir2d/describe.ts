import { at, plural, times } from '@tapwright/core';
import type { Description, Fact, Plot } from '@tapwright/core';
import { describeOutputRule } from '../kit/output-rule.js';
import { describeGain, magnitudeDb, plotResponses } from '../kit/response.js';
import { describeCoefficients } from '../kit/weighted-sum.js';
import type { Border, Fir2dSpec } from './specify.js';
import { testedLines } from './stimulus.js';

const PLOT_STEPS = 256;

const BORDER_MEANINGS: Readonly<Record<Border, string>> = {
  zero: 'zeros above and left of each frame',
  stream: 'zeros above each frame; left of a line is the end of the line above',
};

/** How many pixels back a coefficient reaches in a pattern that varies along one direction. */
const DIRECTIONS: Readonly<Record<string, (up: number, left: number) => number>> = {
  Horizontal: (_, left) => left,
  Vertical: (up) => up,
  'Diagonal, at this frequency along both axes': (up, left) => up + left,
};

/** The response along the first two directions in which it is not zero throughout. */
function responsePlots({ matrix, coefficients }: Fir2dSpec): Plot[] {
  const responses = Object.entries(DIRECTIONS).flatMap(([label, reach]) => {
    const taps = times(matrix.length + at(matrix, 0).length, () => 0);
    matrix.forEach((weights, up) =>
      weights.forEach((weight, left) => {
        const index = reach(up, left);
        taps[index] = at(taps, index) + Number(weight) / 2 ** coefficients.fraction;
      }),
    );
    if (taps.every((tap) => tap === 0)) return [];
    return { label, decibelsAt: (frequency: number) => magnitudeDb(taps, frequency) };
  });
  return responses.length > 0
    ? [{ ...plotResponses(responses.slice(0, 2), PLOT_STEPS), xRate: undefined }]
    : [];
}

function describeFrames(spec: Fir2dSpec): Fact[] {
  const { size, lanes, border } = spec;
  const beat = lanes > 1 ? `, ${lanes} pixels a beat with the leftmost in lane 0` : '';
  const lines = testedLines(spec);
  return [
    { label: 'Frames', value: `in raster order${beat}; tlast ends a frame, not a line` },
    { label: 'Border', value: BORDER_MEANINGS[border] },
    ...(lines < size.height
      ? [{ label: 'Test vectors', value: `the first ${lines} lines of one frame` }]
      : []),
  ];
}

function describeReload({ reloadFormat, coefficients }: Fir2dSpec): Fact[] {
  if (!reloadFormat) return [];
  const words = `${plural(coefficients.values.length, 'word')} of ${reloadFormat.width} bits`;
  const value = `${words} on s_axis_reload, row by row from w[0][0]; they apply from the next frame that begins`;
  return [{ label: 'Reload', value }];
}

export function describe(spec: Fir2dSpec): Description {
  const { matrix, coefficients, reloadFormat, size, output } = spec;
  const [rows, columns] = [matrix.length, at(matrix, 0).length];
  return {
    title: `${columns} x ${rows} FIR filter on images of ${size.width} x ${size.height}`,
    formula: `y[r][c] = sum of w[p][q] * x[r - p][c - q] over ${plural(rows, 'row')} p and ${plural(columns, 'column')} q`,
    facts: [
      describeCoefficients({ ...coefficients, width: reloadFormat?.width ?? coefficients.width }),
      ...describeReload(spec),
      describeGain(coefficients, output),
      describeOutputRule(output),
      ...describeFrames(spec),
    ],
    coefficients: Object.fromEntries(matrix.map((weights, row) => [`w[${row}]`, weights])),
    plots: responsePlots(spec),
  };
}
