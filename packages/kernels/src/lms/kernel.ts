import { formatOf, OVERFLOWS, plural, signedWidth, times, unsigned } from '@tapwright/core';
import type { Fact, Kernel, Lane, Range, Stream } from '@tapwright/core';
import { inputLane } from '../kit/weighted-sum.js';
import { learningTrial } from './learning.js';
import { lmsModel } from './model.js';
import { lmsParameters, specifyLms } from './specify.js';
import type { LmsSpec } from './specify.js';
import { lmsStimulus } from './stimulus.js';

const CONFIG: Stream = {
  lanes: [inputLane('freeze', unsigned(1))],
  meanings: {
    valid: 'A command is on offer',
    ready:
      'The command is taken. It applies to the errors of the inputs that are taken on later clocks',
    data: '1 freezes the weights, and 0 lets them adapt, as they do after reset',
  },
};

function resultLane(name: string, range: Range): Lane {
  return { name, width: signedWidth([range.min, range.max]), signed: true, range, fraction: 0 };
}

function outputOf(spec: LmsSpec): Stream {
  const results = [resultLane('y', spec.estimate), resultLane('e', spec.error)];
  const weightLane = (name: string): Lane => ({
    ...inputLane(name, spec.weight),
    fraction: spec.weightFraction,
  });
  if (spec.weightsOut === 'none') return { lanes: results };
  if (spec.weightsOut === 'all') {
    return { lanes: [...results, ...times(spec.taps, (tap) => weightLane(`w${tap}`))] };
  }
  return {
    lanes: [...results, weightLane('w')],
    userWidth: formatOf({ min: 0n, max: BigInt(spec.taps - 1) }).width,
    meanings: { user: 'The tap whose weight is in lane w' },
  };
}

function describeUpdate(spec: LmsSpec): Fact[] {
  const { weight, weightFraction, guardBits, muShift, round, overflow } = spec;
  const factor = spec.usesFullError ? 'e[n]' : 'the leading bit of e[n]';
  return [
    {
      label: 'Weights',
      value:
        `${weight.width} bits with ${plural(weightFraction, 'fraction bit')}, and ${plural(guardBits, 'guard bit')} below; ` +
        `zero after reset; they ${overflow}`,
    },
    {
      label: 'Update',
      value: `w[k] gains 2^-${muShift} * x[n-k] * ${factor}, with full scale as 1, rounding ${round}`,
    },
  ];
}

/** A transversal filter whose weights follow the least-mean-squares rule. */
export const lms: Kernel<typeof lmsParameters, LmsSpec> = {
  name: 'lms',
  summary: 'LMS adaptive filter',
  parameters: lmsParameters,
  features: ['fullError'],
  specify: specifyLms,

  streams: (spec) => ({
    input: { lanes: [inputLane('x', spec.input), inputLane('d', spec.input)] },
    output: outputOf(spec),
    ...(spec.canFreeze && { config: CONFIG }),
  }),

  model: lmsModel,
  stimulus: lmsStimulus,
  trial: learningTrial,

  describe: (spec) => ({
    title: `${spec.taps}-tap LMS adaptive filter`,
    formula: `y[n] = sum of w[k] * x[n-k] for k = 0 to ${spec.taps - 1}, rounded down; e[n] = d[n] - y[n]`,
    facts: describeUpdate(spec),
    coefficients: {},
    plots: [],
  }),

  randomParameters(random) {
    const weightWidth = random.integer(2, 10);
    return {
      taps: random.integer(1, 13),
      width: random.chance(0.1) ? 32 : random.integer(2, 12),
      muShift: random.pick([undefined, 0, 1, 5]),
      ...(random.chance(0.7) && {
        weightWidth,
        weightFrac: random.pick([undefined, random.integer(0, weightWidth - 1)]),
      }),
      guardBits: random.pick([undefined, 0, 1, 30]),
      round: random.pick(['half-up', 'floor'] as const),
      overflow: random.pick(OVERFLOWS),
      fullError: random.chance(0.3),
      freeze: random.chance(0.5),
      weights: random.pick(['none', 'in-turn', 'all'] as const),
    };
  },
};
