import { at, quantise, quantisingParameters } from '@tapwright/core';
import type { Format, Kernel, OutputRule, Quantised, Range } from '@tapwright/core';
import { z } from 'zod';
import { coefficient, inputFields, outputFields } from '../kit/fields.js';
import { operandStimulus } from '../kit/operand-stimulus.js';
import {
  applyOutputRule,
  describeOutputRule,
  outputLane,
  specifyOutput,
} from '../kit/output-rule.js';
import { randomFormats, randomWeights } from '../kit/random-problems.js';
import { describeCoefficients, inputLane, weightedSumRange } from '../kit/weighted-sum.js';

const parameters = z.object({
  constant: coefficient.meta({
    description: 'What to multiply by: an integer or a real number.',
    placeholder: 'C',
  }),
  ...inputFields,
  ...quantisingParameters.shape,
  ...outputFields,
});

export interface CmulSpec {
  /** The integer in the circuit. */
  readonly constant: bigint;
  readonly quantised: Quantised;
  readonly input: Format;
  /** The range of a result before it is rounded. */
  readonly exact: Range;
  readonly output: OutputRule;
}

/** Multiplication by a constant. */
export const cmul: Kernel<typeof parameters, CmulSpec> = {
  name: 'cmul',
  summary: 'Multiplication by a constant',
  parameters,

  specify(given, warn) {
    const quantised = quantise([given.constant], given, warn);
    const input = { width: given.width, signed: !given.unsigned };
    const exact = weightedSumRange(quantised.values, input);
    const output = specifyOutput(given, exact, warn);
    return { constant: at(quantised.values, 0), quantised, input, exact, output };
  },

  streams: ({ quantised, input, exact, output }) => ({
    input: { lanes: [inputLane('x', input)] },
    output: { lanes: [outputLane('y', exact, quantised.fraction, output)] },
  }),

  model: ({ constant, output }, beats) =>
    beats.map(({ lanes }) => ({ lanes: [applyOutputRule(constant * at(lanes, 0), output)] })),

  stimulus: (_, request) => operandStimulus(request),

  describe: ({ constant, quantised, output }) => ({
    title: `Multiplier by ${constant}`,
    formula: `y = ${constant} * x`,
    facts: [describeCoefficients(quantised), describeOutputRule(output)],
    coefficients: {},
    plots: [],
  }),

  randomParameters: (random) => ({
    constant: random.pick(randomWeights(random, 2)),
    ...randomFormats(random),
  }),
};
