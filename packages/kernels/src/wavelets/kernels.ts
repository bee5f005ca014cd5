import {
  at,
  BAND_TAG_BITS,
  InputError,
  LIMITS,
  plural,
  quoted,
  randomFrame,
  times,
} from '@tapwright/core';
import type {
  Beat,
  Description,
  Kernel,
  Random,
  Size,
  StimulusRequest,
  Stream,
  Streams,
} from '@tapwright/core';
import { z } from 'zod';
import { countFrameFaults, FRAME_EVENTS } from '../fixed-frames.js';
import { showBound } from '../lifting/precision.js';
import { inputLane, risingAmplitudes } from '../weighted-sum.js';
import { borderOf } from './borders.js';
import { reachOf, waveletModel } from './model.js';
import { subbandsOf } from './order.js';
import { bankOf, specifyWavelet, waveletFields } from './specify.js';
import type { WaveletSpec } from './specify.js';

const LONGEST_FRAME = 2 ** 20;
/** Larger frames would swamp a test bench, so only the start of one is tested. */
const LARGEST_TESTED_FRAME = 2 ** 14;

const lineParameters = waveletFields.extend({
  mode: z
    .enum(['mirror', 'zero', 'periodization'])
    .optional()
    .describe(
      'Frames with mirrored ends, an endless stream that starts from zeros, or periodic frames. By default, mirror if there is a --length and the wavelet allows it, else zero.',
    ),
  length: z
    .int()
    .min(2)
    .max(LONGEST_FRAME)
    .optional()
    .meta({ description: 'The samples in a frame.', placeholder: 'N' }),
});

const imageParameters = waveletFields.extend({
  size: z.string().meta({
    description: 'The width and height of an image, such as 1920x1080.',
    placeholder: 'WxH',
  }),
  first: z
    .enum(['columns', 'rows'])
    .default('columns')
    .describe(
      'The pass that the forward transform starts with. The 5/3 of JPEG 2000 needs columns.',
    ),
});

function parseSize(text: string): Size {
  const [width = 0, height = 0] = /^(\d+)x(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 2 && side <= LIMITS.imageSide))
    return { width, height };
  throw new InputError(
    `--size is ${quoted(text)}, but it must be like 1920x1080, with sides from 2 to ${LIMITS.imageSide}.`,
    'size',
  );
}

function streams(spec: WaveletSpec): Streams {
  const { size, sample, band, isInverse } = spec;
  const framing = { framed: size !== undefined, size };
  const samples: Stream = { ...framing, lanes: [inputLane('x', sample)] };
  const bands: Stream = {
    ...framing,
    lanes: [{ ...inputLane('band', band), fraction: band.fraction }],
    subbands: subbandsOf(spec),
  };
  return {
    input: isInverse ? bands : samples,
    output: isInverse ? samples : { ...bands, userWidth: BAND_TAG_BITS },
    events: size && FRAME_EVENTS,
  };
}

/** Whether the test vectors hold whole frames. */
export function isTestedWhole(spec: WaveletSpec): boolean {
  const length = spec.size ? spec.size.width * spec.size.height : 0;
  return length <= Math.max(LARGEST_TESTED_FRAME, testedStart(spec));
}

function testedStart(spec: WaveletSpec): number {
  const { size, dimensions, levels } = spec;
  return (
    reachOf(spec) +
    (dimensions === 1 ? LARGEST_TESTED_FRAME : (2 ** levels.length + 1) * (size?.width ?? 0))
  );
}

/** Noise at both ends of the range, which drives results furthest, then small values, then any. */
function noise({ input, random }: StimulusRequest, count: number): Beat[] {
  const { range } = at(input.lanes, 0);
  const amplitudes = risingAmplitudes(range);
  const draws = [
    (): bigint => random.pick([range.min, range.max]),
    (): bigint => random.within(at(amplitudes, Math.floor(amplitudes.length / 2))),
    (): bigint => random.within(range),
  ];
  return times(count, (index) => ({
    lanes: [at(draws, Math.floor((draws.length * index) / count))()],
  }));
}

function stimulus(spec: WaveletSpec, request: StimulusRequest): Beat[] {
  const { size } = spec;
  const { input, random, randomBeats } = request;
  if (!size) return noise(request, randomBeats + 2 * reachOf(spec));
  if (!isTestedWhole(spec)) return noise(request, testedStart(spec));
  const length = size.width * size.height;
  const good = noise(request, length * Math.max(2, Math.ceil(randomBeats / length))).map(
    (beat, index) => ({ ...beat, last: (index + 1) % length === 0 }),
  );
  // Every faulty frame costs a frame of results, so large frames get only one.
  const faulty = length > randomBeats ? [length - 1] : [1, length, length - 1, length + 1, length];
  return [
    ...good.slice(0, length),
    ...faulty.flatMap((count) => randomFrame(input, count, random)),
    ...good.slice(length),
  ];
}

function describe(spec: WaveletSpec): Description {
  const { bank, size, dimensions, levels, isInverse, precision, errorBound } = spec;
  const frame =
    size &&
    (dimensions === 1
      ? `frames of ${size.width} samples`
      : `images of ${size.width} x ${size.height}`);
  const bands = dimensions === 1 ? 'low 0, high 1' : 'LL 0, HL 1, LH 2, HH 3';
  const isInteger = bank.isReversible && precision.guardBits === 0;
  const bound = `${showBound(errorBound)} input steps from the real-valued ${isInverse ? 'inverse of any bands that the samples can have' : 'transform'}`;
  return {
    title: `${isInverse ? 'Inverse ' : ''}${bank.name} wavelet transform, ${plural(levels.length, 'level')}`,
    formula: frame
      ? `${frame}, mirrored about their first and last samples`
      : 'an endless stream that starts from zeros',
    facts: [
      {
        label: 'Order of the bands',
        value: size
          ? 'in place: each coefficient where its sample was, so that those of level j lie 2^(j-1) apart'
          : 'as the samples complete them: the details from level 1 down, then the low band',
      },
      ...(isInverse
        ? []
        : [
            {
              label: 'Tags',
              value: `tuser is 4 * level + band, with level 1 the finest, and ${bands}`,
            },
          ]),
      {
        label: 'Arithmetic',
        value: isInteger
          ? "JPEG 2000's reversible integer steps"
          : `${plural(precision.guardBits, 'guard bit')}, coefficients with up to ${precision.coeffFrac} fraction bits`,
      },
      {
        label: 'Error bound',
        value: `${bound}; ${isInverse ? 'results saturate, and nothing else' : 'nothing'} can overflow`,
      },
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

const common = {
  alternatives: ['wavelet', 'filters'],
  streams,
  model: (spec: WaveletSpec, input: readonly Beat[]) => waveletModel(spec, input),
  events: ({ size }: WaveletSpec, input: readonly Beat[]) =>
    size ? countFrameFaults(input, size.width * size.height) : {},
  stimulus,
  describe,
};

function randomFormats(random: Random): Partial<z.input<typeof waveletFields>> {
  return {
    levels: random.integer(1, 3),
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
  summary: 'Wavelet transform of a signal',
  parameters: lineParameters,

  specify(given, warn) {
    const { length, mode = length !== undefined && borderOf(bankOf(given)) ? 'mirror' : 'zero' } =
      given;
    if (mode === 'periodization') {
      throw new InputError(
        '--mode is periodization, which no architecture builds. Use mirror or zero.',
        'mode',
      );
    }
    if (mode === 'mirror' && length === undefined) {
      throw new InputError(
        '--mode is mirror, but --length is missing. Give the samples in a frame.',
        'length',
      );
    }
    if (mode === 'zero' && length !== undefined)
      warn('In the mode zero the stream is endless, so --length is not used.');
    return specifyWavelet(
      given,
      ['x'],
      mode === 'mirror' && length ? { width: length, height: 1 } : undefined,
    );
  },

  randomParameters: (random) => ({
    ...randomFormats(random),
    ...(random.chance(0.6)
      ? {
          wavelet: random.pick(['5/3', '9/7', 'haar', 'bior2.4', 'rbio2.2']),
          length: random.integer(2, 40),
        }
      : { wavelet: random.pick(['5/3', 'haar', 'db2', 'sym4', 'bior3.1', 'bior4.4']) }),
  }),
};

/** The separable wavelet transform of an image, in raster order. */
export const dwt2d: Kernel<typeof imageParameters, WaveletSpec> = {
  ...common,
  name: 'dwt2d',
  summary: 'Wavelet transform of an image',
  parameters: imageParameters,

  specify: (given) =>
    specifyWavelet(
      given,
      given.first === 'columns' ? ['y', 'x'] : ['x', 'y'],
      parseSize(given.size),
    ),

  randomParameters: (random) => ({
    ...randomFormats(random),
    wavelet: random.pick(['5/3', '5/3', '9/7', 'haar', 'rbio2.2']),
    size: `${random.integer(2, 18)}x${random.integer(2, 14)}`,
    first: random.pick(['columns', 'rows'] as const),
  }),
};
