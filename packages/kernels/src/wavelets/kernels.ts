import { BAND_TAG_BITS, formatOf, InputError, plural } from '@tapwright/core';
import type { Beat, Description, Kernel, Random, Stream, Streams, Subbands } from '@tapwright/core';
import { z } from 'zod';
import { FRAME_EVENTS } from '../kit/fixed-frames.js';
import { parseSize, sizeField } from '../kit/image-size.js';
import { inheritAsInverse } from '../kit/inverse.js';
import { inputLane } from '../kit/weighted-sum.js';
import { showBound } from '../lifting/precision.js';
import { borderOf, requireMirrorable, requirePeriodic } from './borders.js';
import { periodicBands } from './convolution.js';
import { planFilters } from './filter-bank.js';
import { countFaults } from './frames.js';
import { liftingModel } from './lifted/model.js';
import { planLifting } from './lifted/plan.js';
import { frameModel, inOrder } from './models.js';
import { subbandsOf } from './order.js';
import { waveletReference } from './reference/beats.js';
import { bankOf, specifyWavelet, waveletFields } from './specify.js';
import type { WaveletSpec } from './specify.js';
import { isTestedWhole, shortestFrame, testedStart, waveletStimulus } from './stimulus.js';

const LONGEST_FRAME = 2 ** 20;

const lineParameters = waveletFields.extend({
  mode: z
    .enum(['mirror', 'zero', 'periodization'])
    .optional()
    .describe(
      'Frames with mirrored ends, an endless stream that starts from zeros, or periodic frames. By default zero, or with --length mirror where the wavelet allows it, else periodization.',
    ),
  length: z
    .int()
    .min(2)
    .max(LONGEST_FRAME)
    .optional()
    .meta({ description: 'The samples in a frame.', placeholder: 'N', input: 'length' }),
  variableLength: z
    .boolean()
    .default(false)
    .describe('Adds s_axis_config, which sets any length up to --length between two frames.'),
});

const imageParameters = waveletFields.extend({
  size: sizeField,
  first: z
    .enum(['columns', 'rows'])
    .default('columns')
    .describe(
      'The pass that the forward transform starts with. The 5/3 of JPEG 2000 needs columns.',
    ),
});

/** The streams of a specification or of a plan, whose bands may be wider, in some order of the bands. */
export function waveletStreams(
  spec: WaveletSpec & { readonly errorBound?: number },
  subbands: Subbands = subbandsOf(spec),
): Streams {
  const { size, sample, band, isInverse } = spec;
  const framing = { framed: size !== undefined, size };
  const samples: Stream = { ...framing, lanes: [inputLane('x', sample)] };
  const bands: Stream = {
    ...framing,
    lanes: [{ ...inputLane('band', band), fraction: band.fraction }],
    subbands,
  };
  const lengths = { min: BigInt(shortestFrame(spec)), max: BigInt(size?.width ?? 0) };
  return {
    input: isInverse ? bands : samples,
    output: {
      ...(isInverse ? samples : { ...bands, userWidth: BAND_TAG_BITS }),
      errorBound: spec.errorBound && showBound(spec.errorBound),
    },
    config: spec.hasVariableLength
      ? { lanes: [{ ...inputLane('length', formatOf(lengths)), range: lengths }] }
      : undefined,
    events: size && FRAME_EVENTS,
  };
}

function describe(spec: WaveletSpec): Description {
  const { bank, size, mode, dimensions, depth, isInverse } = spec;
  const frames =
    size &&
    (dimensions === 1
      ? `frames of ${size.width} samples`
      : `images of ${size.width} x ${size.height}`);
  const formulas = {
    mirror: `${frames}, mirrored about their first and last samples`,
    periodization: `${frames}, each continued by itself`,
    zero: 'an endless stream that starts from zeros',
  };
  const bands = dimensions === 1 ? 'low 0, high 1' : 'LL 0, HL 1, LH 2, HH 3';
  const order = size
    ? 'in place: each coefficient where its sample was, so that those of level j lie 2^(j-1) apart'
    : 'as the samples complete them: the details from level 1 down, then the low band';
  return {
    title: `${isInverse ? 'Inverse ' : ''}${bank.name} wavelet transform, ${plural(depth, 'level')}`,
    formula: `On ${formulas[mode]}`,
    facts: [
      { label: 'Order of the bands', value: order },
      ...(isInverse
        ? []
        : [{ label: 'Tags', value: `tuser is 4 * level + band, from level 1; ${bands}` }]),
      ...(spec.hasVariableLength
        ? [
            {
              label: 'Length',
              value: `${shortestFrame(spec)} to ${size?.width}, set on s_axis_config between two frames`,
            },
          ]
        : []),
      ...(isTestedWhole(spec)
        ? []
        : [
            {
              label: 'Test vectors',
              value: `only the first ${testedStart(spec)} words of a frame`,
            },
          ]),
    ],
    coefficients: {},
    plots: [],
  };
}

function model(spec: WaveletSpec, input: readonly Beat[]): Beat[] {
  if (spec.mode !== 'periodization') return liftingModel(planLifting(spec), input);
  const plan = planFilters(spec);
  return frameModel(plan, input, {
    transform: (words) => inOrder(periodicBands(plan, words), subbandsOf(plan)),
  });
}

const common = {
  alternatives: ['wavelet', 'filters'],
  streams: (spec: WaveletSpec) => waveletStreams(spec),
  model,
  // JPEG 2000 defines its 5/3 bit for bit.
  reference: (spec: WaveletSpec) => (spec.isInteger ? undefined : waveletReference(spec)),
  events: (spec: WaveletSpec, input: readonly Beat[]) =>
    spec.size ? countFaults(spec, input) : {},
  stimulus: waveletStimulus,
  describe,
};

function randomFormats(
  random: Random,
): Partial<z.input<typeof waveletFields>> & { levels: number } {
  return {
    levels: random.integer(1, 4),
    width: random.integer(1, 10),
    unsigned: random.chance(0.4),
    inverse: random.chance(0.4),
    ...(random.chance(0.5) && { guardBits: random.integer(0, 3), coeffFrac: random.integer(2, 8) }),
  };
}

/** The discrete wavelet transform of a signal. */
export const dwt: Kernel<typeof lineParameters, WaveletSpec> = {
  ...common,
  name: 'dwt',
  inherit: inheritAsInverse('dwt'),
  summary: 'Wavelet transform of a signal',
  parameters: lineParameters,
  features: ['variableLength'],

  specify(given, warn) {
    const bank = bankOf(given, warn);
    const {
      length,
      levels,
      variableLength,
      mode = length === undefined ? 'zero' : borderOf(bank) ? 'mirror' : 'periodization',
    } = given;
    if (variableLength && mode !== 'mirror') {
      throw new InputError(
        `--variable-length is given, but the mode is ${mode}. Use --mode mirror, with the longest frame as --length.`,
        'variableLength',
      );
    }
    if (mode === 'zero') {
      if (length !== undefined)
        warn('In the mode zero the stream is endless, so --length is not used.');
      return specifyWavelet(given, bank, { mode, axes: ['x'] });
    }
    if (length === undefined)
      throw new InputError(
        `--mode is ${mode}, but --length is missing. Give the samples in a frame.`,
        'length',
      );
    const size = { width: length, height: 1 };
    if (mode === 'mirror') requireMirrorable(bank, size, 1, levels, 'length');
    else requirePeriodic(length, levels, given.inverse);
    return specifyWavelet(given, bank, {
      mode,
      axes: ['x'],
      size,
      hasVariableLength: variableLength,
    });
  },

  randomParameters(random) {
    const formats = randomFormats(random);
    const anyWavelet = random.pick([
      '5/3',
      'haar',
      'db2',
      'db3',
      'sym4',
      'coif1',
      'bior3.1',
      'bior4.4',
    ]);
    const symmetric = random.pick(['5/3', '9/7', 'haar', 'bior2.2', 'bior2.4', 'rbio2.2']);
    return random.pick<z.input<typeof lineParameters>>([
      { ...formats, wavelet: anyWavelet },
      {
        ...formats,
        wavelet: anyWavelet,
        mode: 'periodization',
        length: random.integer(1, 12) * 2 ** formats.levels,
      },
      {
        ...formats,
        wavelet: symmetric,
        length: random.integer(2, 40),
        variableLength: random.chance(0.3),
      },
    ]);
  },
};

/** The separable wavelet transform of an image, in raster order. */
export const dwt2d: Kernel<typeof imageParameters, WaveletSpec> = {
  ...common,
  name: 'dwt2d',
  inherit: inheritAsInverse('dwt2d'),
  summary: 'Wavelet transform of an image',
  parameters: imageParameters,

  specify(given, warn) {
    const [bank, size] = [bankOf(given, warn), parseSize(given.size)];
    requireMirrorable(bank, size, 2, given.levels, 'size');
    return specifyWavelet(given, bank, {
      mode: 'mirror',
      axes: given.first === 'columns' ? ['y', 'x'] : ['x', 'y'],
      size,
    });
  },

  randomParameters: (random) => ({
    ...randomFormats(random),
    wavelet: random.pick(['5/3', '5/3', '9/7', 'haar', 'rbio2.2']),
    size: `${random.integer(2, 18)}x${random.integer(2, 14)}`,
    first: random.pick(['columns', 'rows'] as const),
  }),
};
