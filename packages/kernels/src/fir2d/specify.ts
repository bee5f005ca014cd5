import {
  at,
  chunks,
  hull,
  InputError,
  listed,
  plural,
  quantise,
  quantisingParameters,
  rangeOf,
  scaleRange,
  signed,
  times,
} from '@tapwright/core';
import type { Format, OutputRule, Quantised, Range, Size, Warn } from '@tapwright/core';
import { z } from 'zod';
import { coefficientMatrix, inputFields, outputFields } from '../kit/fields.js';
import { parseSize, sizeField } from '../kit/image-size.js';
import { specifyOutput } from '../kit/output-rule.js';
import { requireSomeWeight, weightedSumRange } from '../kit/weighted-sum.js';

const MOST_LANES = 32;
const BORDERS = ['zero', 'stream'] as const;
export type Border = (typeof BORDERS)[number];

export const parameters = z.object({
  coeffs: coefficientMatrix.meta({
    description:
      'The matrix, whose first value takes the newest pixel: a file, or rows such as "1,2,1/2,4,2/1,2,1".',
    file: 'matrix',
  }),
  size: sizeField,
  border: z
    .enum(BORDERS)
    .default('zero')
    .describe('What lies left of a line: zeros, or the end of the line above.'),
  lanes: z.int().min(1).max(MOST_LANES).default(1).meta({
    description: 'The pixels in a beat, the leftmost in lane 0.',
    placeholder: 'N',
    input: 'lanes',
  }),
  reload: z
    .boolean()
    .optional()
    .describe('Takes a new matrix of --coeff-width bits on s_axis_reload, for the next frame.'),
  ...inputFields,
  ...quantisingParameters.shape,
  asPixels: z
    .boolean()
    .default(false)
    .describe(
      "Rounds results to whole numbers, and clamps them to the range of the input's pixels.",
    ),
  ...outputFields,
  drop: z.int().min(0).optional().meta({
    description:
      "Low bits to remove from each result. By default none, or with --as-pixels the coefficients' fraction bits.",
    placeholder: 'BITS',
  }),
});

type Given = z.output<typeof parameters>;

export type Matrix = readonly (readonly bigint[])[];

export interface Fir2dSpec {
  /** The whole matrix, row after row, with one binary point. */
  readonly coefficients: Quantised;
  /** `matrix[p][q]` weighs the pixel `p` lines up and `q` columns left. */
  readonly matrix: Matrix;
  /** The format of a coefficient, if they can be reloaded. */
  readonly reloadFormat?: Format;
  readonly size: Size;
  readonly border: Border;
  /** The pixels in a beat. */
  readonly lanes: number;
  readonly input: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

export function beatsInFrame({ size, lanes }: Fir2dSpec): number {
  return (size.width * size.height) / lanes;
}

function requireWholeBeats({ width }: Size, lanes: number): void {
  if (width % lanes === 0) return;
  const divisors = times(MOST_LANES, (index) => index + 1).filter((each) => width % each === 0);
  throw new InputError(
    `--lanes is ${lanes}, but that does not divide a line of ${plural(width, 'pixel')}. ` +
      `Use ${listed(divisors.map(String), 'or')}.`,
    'lanes',
  );
}

function reloadFormatOf({ coeffWidth }: Given, first: Quantised, warn: Warn): Format {
  const format = signed(coeffWidth ?? Math.max(2, first.width));
  const { min, max } = rangeOf(format);
  if (coeffWidth === undefined) {
    warn(
      `Reloaded coefficients have ${format.width} bits, as the first ones do, so they must be ` +
        `${min} to ${max}. --coeff-width changes that.`,
    );
  }
  return format;
}

/** Any matrix stays between the two that have one extreme value throughout. */
function reloadedRange(count: number, format: Format, input: Format): Range {
  const { min, max } = rangeOf(format);
  return hull([min, max].map((weight) => scaleRange(rangeOf(input), weight * BigInt(count))));
}

function pixelOutput(given: Given, { fraction }: Quantised, exact: Range, warn: Warn): OutputRule {
  if (given.overflow === 'wrap') {
    throw new InputError(
      '--overflow is wrap, but --as-pixels clamps. Leave one of them out.',
      'overflow',
    );
  }
  const drop = given.drop ?? Math.max(0, fraction);
  return {
    ...specifyOutput({ ...given, drop, outWidth: undefined }, exact, warn),
    limit: { width: given.outWidth ?? given.width, signed: !given.unsigned },
  };
}

export function specify(given: Given, warn: Warn): Fir2dSpec {
  const { border, lanes } = given;
  const size = parseSize(given.size);
  requireWholeBeats(size, lanes);
  const coefficients = quantise(given.coeffs.flat(), given, warn);
  const { values } = coefficients;
  const reloadFormat = given.reload ? reloadFormatOf(given, coefficients, warn) : undefined;
  if (!reloadFormat) requireSomeWeight(coefficients);

  const input = { width: given.width, signed: !given.unsigned };
  const exact = reloadFormat
    ? reloadedRange(values.length, reloadFormat, input)
    : weightedSumRange(values, input);
  const output = given.asPixels
    ? pixelOutput(given, coefficients, exact, warn)
    : specifyOutput({ ...given, drop: given.drop ?? 0 }, exact, warn);
  const matrix = chunks(values, at(given.coeffs, 0).length);
  return { coefficients, matrix, reloadFormat, size, border, lanes, input, exact, output };
}
