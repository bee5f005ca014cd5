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
  StimulusRequest,
  Stream,
  Streams,
} from '@tapwright/core';
import { z } from 'zod';
import { countFrameFaults, FRAME_EVENTS } from '../kit/fixed-frames.js';
import { inheritAsInverse } from '../kit/inverse.js';
import { noise } from '../kit/stimulus.js';
import { inputLane } from '../kit/weighted-sum.js';
import { showBound } from '../lifting/precision.js';
import { dualTreeModel, frameBeats, tagsOf } from './model.js';
import { detailLanes } from './orientations.js';
import { planDualTree } from './plan.js';
import { dualTreeReference } from './reference.js';
import { dualTreeFields, sidesOf, specifyDualTree } from './specify.js';
import type { DualTreeSpec } from './specify.js';

const LONGEST_FRAME = 2 ** 16;
/** Of one frame of a volume, of which the core holds a dozen. */
const MOST_FRAME_PIXELS = 2 ** 18;
/** Larger frames would swamp a test bench, so only the start of one is tested. */
const LARGEST_TESTED_FRAME = 2 ** 14;

const lineParameters = dualTreeFields.extend({
  length: z.int().min(2).max(LONGEST_FRAME).meta({
    description: 'The samples in a frame: an even number.',
    placeholder: 'N',
    input: 'length',
  }),
});

const imageParameters = dualTreeFields.extend({
  size: z.string().meta({
    description: 'The width and height of an image, such as 640x480.',
    placeholder: 'WxH',
    input: 'size',
  }),
  real: z
    .boolean()
    .default(false)
    .describe(
      'The real transform of 12 filters instead of 20: six bands without phase, for one level.',
    ),
});

const volumeParameters = dualTreeFields.omit({ levels: true, qshift: true, inverse: true }).extend({
  size: z.string().meta({
    description: 'The width, height and frames of a volume, all even, such as 64x48x8.',
    placeholder: 'WxHxD',
    input: 'size',
  }),
});

/** The sides, the outermost first. */
function parseSides(text: string, example: string): number[] {
  const sides = text.split(/x/i).map((side) => (/^\d+$/.test(side) ? Number(side) : 0));
  if (
    sides.length === example.split('x').length &&
    sides.every((side) => side >= 2 && side <= LIMITS.imageSide)
  )
    return sides.reverse();
  throw new InputError(
    `--size is ${quoted(text)}, but it must be like ${example}, with sides from 2 to ${LIMITS.imageSide}.`,
    'size',
  );
}

function requireEven(sides: readonly number[], parameter: string): void {
  const odd = sides.find((side) => side % 2 === 1);
  if (odd !== undefined)
    throw new InputError(
      `--${parameter} has ${odd}, but the two trees need an even number of samples. Add one, or drop one.`,
      parameter,
    );
}

/** The streams of a specification or of a plan, whose bands may be wider. */
export function dualTreeStreams(spec: DualTreeSpec & { readonly errorBound?: number }): Streams {
  const { axes, isReal, band, isInverse, extents } = spec;
  const sides = sidesOf(spec);
  const width = at(sides, -1);
  const samples: Stream = {
    framed: true,
    lanes: [inputLane('x', spec.sample)],
    size: { width, height: frameBeats(spec).samples / width },
    planes: axes === 3 ? at(sides, 0) : undefined,
  };
  const nameOf = (lane: number): string =>
    isReal ? `band${lane}` : `${lane % 2 === 0 ? 're' : 'im'}${axes > 1 ? lane >> 1 : ''}`;
  const bands: Stream = {
    framed: true,
    lanes: detailLanes(axes, isReal).map((_, lane) => ({
      ...inputLane(nameOf(lane), band),
      fraction: band.fraction,
    })),
    pyramid: {
      cells: extents.map((own) => own.map(({ cells }) => cells)),
      isReal,
      tags: () => tagsOf(spec),
    },
  };
  return {
    input: isInverse ? bands : samples,
    output: {
      ...(isInverse ? samples : { ...bands, userWidth: BAND_TAG_BITS }),
      errorBound: spec.errorBound && showBound(spec.errorBound),
    },
    events: FRAME_EVENTS,
  };
}

function inputBeats(spec: DualTreeSpec): number {
  return frameBeats(spec)[spec.isInverse ? 'bands' : 'samples'];
}

/** The inputs that are tested if that is not whole frames: enough rows for results of every level. */
function testedStart(spec: DualTreeSpec): number | undefined {
  const taps = Math.max(...spec.banks.map(({ trees }) => trees[0].low.length));
  const rows = 2 ** spec.banks.length * (spec.isInverse ? 2 * taps : taps / 2 + 3);
  const beats = Math.max(
    LARGEST_TESTED_FRAME / 4,
    (rows * inputBeats(spec)) / at(sidesOf(spec), 0),
  );
  return inputBeats(spec) > Math.max(LARGEST_TESTED_FRAME, 4 * beats)
    ? Math.ceil(beats)
    : undefined;
}

function stimulus(spec: DualTreeSpec, request: StimulusRequest): Beat[] {
  const { input, random, randomBeats } = request;
  const start = testedStart(spec);
  if (start) return noise(request, start);
  const length = inputBeats(spec);
  const frames = length > LARGEST_TESTED_FRAME ? 1 : Math.max(2, Math.ceil(randomBeats / length));
  const good = noise(request, length * frames).map((beat, index) => ({
    ...beat,
    last: (index + 1) % length === 0,
  }));
  // Every faulty frame costs a frame of results, so larger frames get fewer.
  const faulty =
    frames === 1 ? [] : 4 * length > randomBeats ? [length - 1] : [1, length, length + 1];
  return [
    ...good.slice(0, length),
    ...faulty.flatMap((count) => randomFrame(input, count, random)),
    ...good.slice(length),
  ];
}

function describe(spec: DualTreeSpec): Description {
  const { banks, axes, isInverse, isReal } = spec;
  const sides = sidesOf(spec).reverse().join(' x ');
  const start = testedStart(spec);
  const lows = isReal ? 'that of each tree' : `the ${2 ** axes} of a cell in raster order`;
  return {
    title: `${isInverse ? 'Inverse d' : 'D'}ual-tree ${isReal ? 'real' : 'complex'} wavelet transform, ${plural(banks.length, 'level')}`,
    formula: `On ${at(['frames', 'images', 'volumes'], axes - 1)} of ${sides}, by ${[...new Set(banks)].map(({ name }) => name).join(' and then ')}`,
    facts: [
      {
        label: 'Beats',
        value: `the details of one position in all their orientations, or in the first lanes the low words: ${lows}`,
      },
      {
        label: 'Order of the bands',
        value: `as the samples complete them${axes > 1 ? ', row by row' : ''}; each detail of the last level is followed by its low words`,
      },
      ...(isInverse
        ? []
        : [
            {
              label: 'Tags',
              value:
                'tuser is 4 * level + 1 for details, from level 1, and 4 * level for the low band',
            },
          ]),
      ...(start
        ? [{ label: 'Test vectors', value: `only the first ${start} beats of a frame` }]
        : []),
    ],
    coefficients: {},
    plots: [],
  };
}

const common = {
  alternatives: ['biort', 'filters'],
  streams: dualTreeStreams,
  model: (spec: DualTreeSpec, input: readonly Beat[]) => dualTreeModel(planDualTree(spec), input),
  events: (spec: DualTreeSpec, input: readonly Beat[]) => countFrameFaults(input, inputBeats(spec)),
  reference: dualTreeReference,
  stimulus,
  describe,
};

function randomFilters(random: Random): Omit<z.input<typeof volumeParameters>, 'size'> {
  return {
    biort: random.pick(['near_sym_a', 'legall', 'farras'] as const),
    width: random.integer(1, 8),
    unsigned: random.chance(0.4),
    ...(random.chance(0.7) && { guardBits: random.integer(0, 3), coeffFrac: random.integer(3, 7) }),
  };
}

function randomLevels(random: Random, most: number): z.input<typeof dualTreeFields> {
  return {
    ...randomFilters(random),
    levels: random.integer(1, most),
    qshift: random.chance(0.7) ? 'qshift_a' : 'qshift_b',
    inverse: random.chance(0.4),
  };
}

/** The dual-tree complex wavelet transform of a signal. */
export const dtcwt: Kernel<typeof lineParameters, DualTreeSpec> = {
  ...common,
  name: 'dtcwt',
  inherit: inheritAsInverse('dtcwt'),
  summary: 'Dual-tree complex wavelet transform of a signal',
  parameters: lineParameters,
  specify(given) {
    requireEven([given.length], 'length');
    return specifyDualTree(given, [given.length]);
  },
  randomParameters: (random) => ({ ...randomLevels(random, 4), length: 2 * random.integer(1, 50) }),
};

/** The same of an image in raster order, with six orientations. */
export const dtcwt2d: Kernel<typeof imageParameters, DualTreeSpec> = {
  ...common,
  name: 'dtcwt2d',
  inherit: inheritAsInverse('dtcwt2d'),
  summary: 'Dual-tree complex wavelet transform of an image',
  parameters: imageParameters,
  specify: (given) => specifyDualTree(given, parseSides(given.size, '640x480'), given.real),
  randomParameters: (random) => ({
    ...randomLevels(random, 2),
    size: times(2, () => random.integer(2, 14)).join('x'),
    real: random.chance(0.3),
  }),
};

/** One level of a volume, frame after frame, with 28 orientations. */
export const dtcwt3d: Kernel<typeof volumeParameters, DualTreeSpec> = {
  ...common,
  name: 'dtcwt3d',
  summary: 'Dual-tree complex wavelet transform of a volume, one level',
  parameters: volumeParameters,
  specify(given) {
    const sides = parseSides(given.size, '64x48x8');
    requireEven(sides, 'size');
    if (at(sides, 1) * at(sides, 2) > MOST_FRAME_PIXELS)
      throw new InputError(
        `--size is ${quoted(given.size)}, but a frame can have up to 2^18 pixels, as the core holds several. Cut it into tiles.`,
        'size',
      );
    return specifyDualTree({ ...given, levels: 1, qshift: 'qshift_a', inverse: false }, sides);
  },
  randomParameters: (random) => ({
    ...randomFilters(random),
    size: times(3, () => 2 * random.integer(1, 3)).join('x'),
  }),
};
