import { InputError, plural, times } from '@tapwright/core';
import type { Beat, Kernel, Random, Range } from '@tapwright/core';
import { z } from 'zod';
import { coefficient, inputFields } from '../kit/fields.js';
import { inheritAsInverse } from '../kit/inverse.js';
import { risingAmplitudes } from '../kit/weighted-sum.js';
import { planLift } from './plan.js';
import type { LiftSpec } from './plan.js';
import { precisionFields } from './precision.js';
import { liftReference } from './reference.js';
import { schemeListed, schemeNamed } from './schemes.js';
import { inverseOf, isScaling, leastDelay } from './steps.js';
import type { Step } from './steps.js';

/** The bounds are found in floating point. */
const WIDEST_SAMPLE = 32;

export const sampleFields = {
  ...inputFields,
  width: z.int().min(1).max(WIDEST_SAMPLE).default(16).meta({
    description: 'The width of a sample: of the input, or with --inverse of the output.',
    placeholder: 'BITS',
    input: 'width',
  }),
  inverse: z
    .boolean()
    .default(false)
    .describe('Undoes the core that the same flags give without this one.'),
};

const parameters = z.object({
  steps: z
    .array(z.array(coefficient))
    .optional()
    .meta({
      description:
        'The scheme, a row of target, source, delay, coefficient for each tap: a file, or rows such as "1,0,0,-1/0,1,0,0.5".',
      file: 'matrix',
      shape: {
        columns: [
          ['target', 'to', 'dst', 'dest', 'destination', 'tgt'],
          ['source', 'from', 'src'],
          ['delay', 'lag'],
          ['coefficient', 'coeff', 'coef', 'weight', 'value', 'gain'],
        ],
      },
    }),
  scheme: z.string().optional().meta({
    description: 'A scheme by name: bindct, ycocg, or a wavelet such as 9/7.',
    placeholder: 'NAME',
  }),
  ...sampleFields,
  ...precisionFields,
});

function showStep(step: Step): string {
  const terms = step.taps.map(({ delay, coefficient: value }) => {
    const index = delay === 0 ? 'n' : `n${delay < 0 ? '+' : '-'}${Math.abs(delay)}`;
    return `${Number(value.toPrecision(7))} c${step.source}[${index}]`;
  });
  const operator = isScaling(step) ? '=' : step.isSubtracted ? '-=' : '+=';
  return `c${step.target}[n] ${operator} ${terms.join(' + ').replaceAll('+ -', '- ')}`;
}

function stepsOf({ steps, isInverse }: LiftSpec): readonly Step[] {
  return isInverse ? inverseOf(steps) : steps;
}

function randomSteps(random: Random): number[][] {
  const channels = random.integer(2, 4);
  return times(random.integer(1, 7), () => {
    const [target, source] = [random.integer(0, channels - 1), random.integer(0, channels - 1)];
    if (target === source)
      return [[target, source, random.integer(-1, 2), random.pick([1, -1, 2, -0.5])]];
    const value = (): number =>
      random.pick([1, -1, 0.5, -0.375, random.integer(-999, 999) / 701 || 2]);
    const [delay, shared] = [random.integer(-2, 1), random.chance(0.5) ? value() : undefined];
    return times(random.integer(1, 3), (tap) => [target, source, delay + tap, shared ?? value()]);
  }).flat();
}

/** A lifting scheme on an endless stream of blocks, starting from zeros. Lane i is channel i. */
export const lift: Kernel<typeof parameters, LiftSpec> = {
  name: 'lift',
  summary: 'A lifting scheme on any number of channels: filter banks and integer transforms',
  parameters,
  alternatives: ['steps', 'scheme'],

  specify({ steps, scheme: name, width, unsigned, inverse, guardBits, coeffFrac }) {
    if ((steps === undefined) === (name === undefined)) {
      const fault = steps ? '--steps and --scheme are both given' : 'The scheme is missing';
      throw new InputError(
        `${fault}. Give either --steps FILE, or a name such as --scheme 9/7.`,
        'scheme',
      );
    }
    const scheme = steps ? schemeListed(steps) : schemeNamed(name ?? '');
    const channels =
      1 + Math.max(...scheme.steps.flatMap(({ target, source }) => [target, source]));
    return {
      ...scheme,
      channels,
      sample: { width, signed: !unsigned },
      isInverse: inverse,
      precision: { guardBits, coeffFrac },
    };
  },

  streams: (spec) => planLift(spec, 'step').streams,

  model: (spec, input) =>
    planLift(spec, 'step').model(input, leastDelay(stepsOf(spec), spec.channels)),

  reference: liftReference,
  inherit: inheritAsInverse('lift'),

  stimulus(_, { input, random, randomBeats }) {
    const block = (draw: (range: Range) => bigint): Beat => ({
      lanes: input.lanes.map(({ range }) => draw(range)),
    });
    return [
      block(({ min, max }) => (max > 0n ? max : min)),
      ...input.lanes
        .slice(0, 1)
        .flatMap(({ range }) =>
          risingAmplitudes(range).flatMap((amplitude) =>
            times(2, () => block(() => random.within(amplitude))),
          ),
        ),
      // The largest results come from samples at both ends of their range.
      ...times(randomBeats / 2, () => block(({ min, max }) => random.pick([min, max]))),
      ...times(randomBeats / 2, () => block((range) => random.within(range))),
    ];
  },

  describe: (spec) => ({
    title: `${spec.isInverse ? 'Inverse lifting' : 'Lifting'}: ${spec.title}`,
    formula: `${plural(spec.steps.length, 'step')} on ${plural(spec.channels, 'channel')}, lane i being channel ci, starting from zeros`,
    facts: [],
    coefficients: {},
    listings: [
      {
        title: 'Steps',
        headings: ['Step', 'Does'],
        rows: stepsOf(spec).map((step, index) => [String(index), showStep(step)]),
      },
    ],
    plots: [],
  }),

  randomParameters: (random) => ({
    ...(random.chance(0.3)
      ? { scheme: random.pick(['5/3', '9/7', 'db2', 'ycocg', 'bior2.4']) }
      : { steps: randomSteps(random) }),
    width: random.integer(1, 10),
    unsigned: random.chance(0.3),
    inverse: random.chance(0.4),
    ...(random.chance(0.5) && { guardBits: random.integer(0, 3), coeffFrac: random.integer(2, 8) }),
  }),
};
