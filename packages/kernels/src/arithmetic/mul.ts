import { at, describeFormat, hull, LIMITS, rangeOf, scaleRange } from '@tapwright/core';
import type { Format, Kernel, OutputRule, Range } from '@tapwright/core';
import { z } from 'zod';
import { inputFields, outputFields } from '../kit/fields.js';
import { operandStimulus } from '../kit/operand-stimulus.js';
import {
  applyOutputRule,
  describeOutputRule,
  outputLane,
  specifyOutput,
} from '../kit/output-rule.js';
import { randomFormats, randomWidth } from '../kit/random-problems.js';
import { inputLane } from '../kit/weighted-sum.js';

const parameters = z.object({
  width: inputFields.width.meta({
    description: 'The width of a, and of b.',
    placeholder: 'BITS',
    input: 'width',
  }),
  unsigned: inputFields.unsigned,
  bWidth: z.int().min(1).max(LIMITS.width).optional().meta({
    description: 'The width of b, if it differs.',
    placeholder: 'BITS',
  }),
  bSign: z.enum(['signed', 'unsigned']).optional().describe('The kind of b, if it differs.'),
  ...outputFields,
});

export interface MulSpec {
  /** The multiplicand, in lane 0. */
  readonly a: Format;
  /** The multiplier, in lane 1. */
  readonly b: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

/** The product of two inputs. */
export const mul: Kernel<typeof parameters, MulSpec> = {
  name: 'mul',
  summary: 'Multiplication of two inputs',
  parameters,

  specify(given, warn) {
    const a = { width: given.width, signed: !given.unsigned };
    const b = {
      width: given.bWidth ?? a.width,
      signed: given.bSign ? given.bSign === 'signed' : a.signed,
    };
    const { min, max } = rangeOf(b);
    const exact = hull([min, max].map((factor) => scaleRange(rangeOf(a), factor)));
    return { a, b, exact, output: specifyOutput(given, exact, warn) };
  },

  streams: ({ a, b, exact, output }) => ({
    input: { lanes: [inputLane('a', a), inputLane('b', b)] },
    output: { lanes: [outputLane('y', exact, 0, output)] },
  }),

  model: ({ output }, beats) =>
    beats.map(({ lanes }) => ({ lanes: [applyOutputRule(at(lanes, 0) * at(lanes, 1), output)] })),

  stimulus: (_, request) => operandStimulus(request),

  describe: ({ a, b, output }) => ({
    title: `Multiplier, ${describeFormat(a)} by ${describeFormat(b)}`,
    formula: 'y = a * b',
    facts: [describeOutputRule(output)],
    coefficients: {},
    plots: [],
  }),

  randomParameters: (random) => ({
    ...randomFormats(random),
    ...(random.chance(0.6) && { bWidth: randomWidth(random, 1) }),
    ...(random.chance(0.4) && { bSign: random.pick(['signed', 'unsigned'] as const) }),
  }),
};
