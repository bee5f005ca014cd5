import {
  at,
  chunks,
  hull,
  plural,
  quantise,
  quantisingParameters,
  times,
  total,
} from '@tapwright/core';
import type { Format, Kernel, OutputRule, Quantised, Range } from '@tapwright/core';
import { z } from 'zod';
import { coefficientMatrix, inputFields, outputFields } from '../kit/fields.js';
import {
  applyOutputRule,
  describeOutputRule,
  outputLane,
  specifyOutput,
} from '../kit/output-rule.js';
import { randomFormats, randomWeights } from '../kit/random-problems.js';
import {
  describeCoefficients,
  extremeInputs,
  inputLane,
  requireSomeWeight,
  risingAmplitudes,
  weightedSumRange,
} from '../kit/weighted-sum.js';

const parameters = z.object({
  coeffs: coefficientMatrix.meta({
    description: 'The matrix, a row for each output: a file, or rows such as "1,1/1,-1".',
    file: 'matrix',
  }),
  ...inputFields,
  ...quantisingParameters.shape,
  ...outputFields,
});

export interface DotSpec {
  /** The whole matrix, row after row, with one binary point. */
  readonly coefficients: Quantised;
  readonly rows: readonly (readonly bigint[])[];
  readonly input: Format;
  /** The range of each row's result before it is rounded. */
  readonly exact: readonly Range[];
  readonly output: OutputRule;
}

/** A constant matrix times a vector. A beat carries a whole vector, one lane for each element. */
export const dot: Kernel<typeof parameters, DotSpec> = {
  name: 'dot',
  summary: 'Constant matrix times a vector',
  parameters,

  specify(given, warn) {
    const coefficients = quantise(given.coeffs.flat(), given, warn);
    requireSomeWeight(coefficients);
    const rows = chunks(coefficients.values, at(given.coeffs, 0).length);
    const input = { width: given.width, signed: !given.unsigned };
    const exact = rows.map((row) => weightedSumRange(row, input));
    return { coefficients, rows, input, exact, output: specifyOutput(given, hull(exact), warn) };
  },

  streams({ coefficients, rows, input, exact, output }) {
    // Every lane has the format of the widest, so that users can index them.
    const lane = outputLane('y', hull(exact), coefficients.fraction, output);
    return {
      input: { lanes: at(rows, 0).map((_, column) => inputLane(`x${column}`, input)) },
      output: { lanes: rows.map((_, row) => ({ ...lane, name: `y${row}` })) },
    };
  },

  model: ({ rows, output }, beats) =>
    beats.map(({ lanes: x }) => ({
      lanes: rows.map((row) => applyOutputRule(total(row.map((a, k) => a * at(x, k))), output)),
    })),

  stimulus({ rows }, { input, random, randomBeats }) {
    const { range } = at(input.lanes, 0);
    const vector = (within: Range): bigint[] => input.lanes.map(() => random.within(within));
    return [
      ...risingAmplitudes(range).flatMap((amplitude) => times(2, () => vector(amplitude))),
      ...rows.flatMap((row) => extremeInputs(row, range)),
      ...times(randomBeats, () => vector(range)),
    ].map((lanes) => ({ lanes }));
  },

  describe({ coefficients, rows, output }) {
    const columns = at(rows, 0).length;
    return {
      title: `${rows.length} x ${columns} constant matrix times a vector`,
      formula: `y[r] = sum of a[r][k] * x[k] over ${plural(columns, 'lane')} k, for each row r`,
      facts: [describeCoefficients(coefficients), describeOutputRule(output)],
      coefficients: Object.fromEntries(rows.map((row, index) => [`a[${index}]`, row])),
      plots: [],
    };
  },

  randomParameters(random) {
    const columns = random.integer(1, 9);
    return {
      coeffs: times(random.integer(1, 4), () => randomWeights(random, columns)),
      ...randomFormats(random),
    };
  },
};
