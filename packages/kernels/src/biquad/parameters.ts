import { at, LIMITS, OVERFLOWS, ROUNDINGS } from '@tapwright/core';
import { z } from 'zod';
import { coefficient, inputFields, outputFields } from '../kit/fields.js';

export const WIDEST_COEFFICIENT = 48;
const MOST_SECTIONS = 16;
const COLUMNS = 6;

const sectionMatrix = z.array(z.array(coefficient)).superRefine((rows, context) => {
  const odd = rows.findIndex(({ length }) => length !== COLUMNS);
  if (rows.length === 0) {
    context.addIssue('is empty, but it needs at least one section.');
  } else if (odd >= 0) {
    context.addIssue(
      `has ${at(rows, odd).length} values in row ${odd}, but a section is b0, b1, b2, a0, a1, a2. ` +
        'Give each row those six. --layout columns takes a section from each column, and --iir ba ' +
        'reads two lists as b and a.',
    );
  } else if (rows.length > MOST_SECTIONS) {
    context.addIssue(
      `has ${rows.length} sections, but the most is ${MOST_SECTIONS}. Share them among several cores.`,
    );
  }
});

/** MATLAB has a scale value for each section. Only their product matters here. */
function productOfGains(given: unknown): unknown {
  const list = typeof given === 'string' ? given.match(/[^\s,;[\]]+/g) : given;
  const gains = z.array(coefficient).min(1).safeParse(list).data;
  if (!gains) return given;
  return gains.length === 1 ? gains[0] : gains.reduce<number>((all, gain) => all * Number(gain), 1);
}

const bitCount = (least: number, description: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(least).max(LIMITS.width).optional().meta({ description, placeholder: 'BITS' });

export const biquadParameters = z.object({
  coeffs: sectionMatrix.meta({
    description:
      'The second-order sections, a row of b0, b1, b2, a0, a1, a2 for each: a file, or rows such as "1,2,1,1,-0.5,0.25".',
    file: 'matrix',
    shape: { isCascade: true },
  }),
  gain: z.preprocess(productOfGains, coefficient).optional().meta({
    description:
      "Multiplies the filter, as the g of MATLAB's zp2sos does. A list, such as its scale values, stands for their product.",
    placeholder: 'G',
  }),
  ...inputFields,
  coeffWidth: z.int().min(3).max(WIDEST_COEFFICIENT).optional().meta({
    description:
      'The signed width that coefficients are rounded to. By default, so wide that this moves no output by more than a step.',
    placeholder: 'BITS',
  }),
  outFrac: z.int().min(0).max(32).default(0).meta({
    description: "Fraction bits of the output. Without any, it is in the input's units.",
    placeholder: 'BITS',
  }),
  guardBits: bitCount(
    0,
    "Further fraction bits inside. By default, so many that the sections' rounding adds at most half an output step.",
  ),
  stateWidth: bitCount(
    1,
    'The width of the words that sections feed back. By default, so wide that no input can overflow them.',
  ),
  round: z.enum(ROUNDINGS).default('half-up').describe('How each section and the output round.'),
  outWidth: outputFields.outWidth.meta({
    description: 'The width of a result. By default, as wide as it can get.',
    placeholder: 'BITS',
  }),
  overflow: z
    .enum(OVERFLOWS)
    .default('saturate')
    .describe('What becomes of a value that does not fit --state-width or --out-width.'),
});

export type BiquadParameters = z.output<typeof biquadParameters>;
