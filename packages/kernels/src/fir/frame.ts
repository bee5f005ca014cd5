import { at, InputError, PORTS, times } from '@tapwright/core';
import type { Beat, Kernel } from '@tapwright/core';
import { z } from 'zod';
import { applyOutputRule } from '../kit/output-rule.js';
import { extremeInputs, risingAmplitudes } from '../kit/weighted-sum.js';
import { fir } from './kernel.js';
import { randomPlainFilter } from './random.js';
import { plainParameters } from './specify.js';
import type { FirSpec } from './specify.js';

const EXTENSIONS = ['reflect', 'symmetric', 'edge', 'zero'] as const;
export type Extension = (typeof EXTENSIONS)[number];

const parameters = plainParameters.extend({
  left: z.int().min(0).optional().meta({
    description: 'Samples added before each frame; the rest go after it. By default, half.',
    placeholder: 'A',
  }),
  extension: z
    .enum(EXTENSIONS)
    .default('reflect')
    .describe(
      "What lies beyond a frame, as in NumPy's pad. reflect does not repeat the edge sample; symmetric does.",
    ),
  decimate: z
    .int()
    .min(1)
    .max(2)
    .default(1)
    .describe('With 2, keeps every other result. Frames must be of even length.'),
  phase: z
    .int()
    .min(0)
    .max(1)
    .default(0)
    .describe('With --decimate 2, the first result that is kept.'),
});

export interface FirFrameSpec extends FirSpec {
  /** Samples added before a frame, and after it. */
  readonly left: number;
  readonly right: number;
  readonly extension: Extension;
  readonly phase: number;
  readonly shortestFrame: number;
}

function isGoodFrame({ shortestFrame, decimate }: FirFrameSpec, length: number): boolean {
  return length >= shortestFrame && length % decimate === 0;
}

/** The frames that `tlast` has ended. */
function framesOf(beats: readonly Beat[]): bigint[][] {
  const frames: bigint[][] = [[]];
  for (const { lanes, last } of beats) {
    at(frames, -1).push(at(lanes, 0));
    if (last) frames.push([]);
  }
  return frames.slice(0, -1);
}

/** The first `count` values beyond the start of a frame, going outwards. */
function beyondStart(frame: readonly bigint[], count: number, extension: Extension): bigint[] {
  if (extension === 'reflect') return frame.slice(1, count + 1);
  if (extension === 'symmetric') return frame.slice(0, count);
  return times(count, () => (extension === 'edge' ? at(frame, 0) : 0n));
}

function filterFrame(
  { taps, left, right, extension, output }: FirFrameSpec,
  frame: readonly bigint[],
): bigint[] {
  const padded = [
    ...beyondStart(frame, left, extension).reverse(),
    ...frame,
    ...beyondStart(frame.toReversed(), right, extension),
  ];
  const window = taps.values.toReversed();
  return frame.map((_, n) =>
    applyOutputRule(
      window.reduce((sum, h, k) => sum + h * at(padded, n + k), 0n),
      output,
    ),
  );
}

/** A FIR filter on finite frames, which are extended at both ends so that each keeps its length. */
export const firFrame: Kernel<typeof parameters, FirFrameSpec> = {
  name: 'fir-frame',
  summary: 'FIR filter on frames with extended edges, such as image rows',
  parameters,

  specify(given, warn) {
    const { extension, decimate, phase } = given;
    const added = given.coeffs.length - 1;
    const { left = Math.floor(added / 2) } = given;
    if (left > added) {
      throw new InputError(
        `--left is ${left}, but ${added + 1} taps need only ${added} more samples. Use 0 to ${added}.`,
        'left',
      );
    }
    if (phase >= decimate)
      throw new InputError('--phase is 1, but every result is kept. Add --decimate 2.', 'phase');
    const right = added - left;
    const needed = Math.max(1, Math.max(left, right) + Number(extension === 'reflect'));
    const shortestFrame = Math.ceil(needed / decimate) * decimate;
    return {
      ...fir.specify({ ...given, decimate: 1, phase: 0 }, warn),
      left,
      right,
      extension,
      decimate,
      phase,
      shortestFrame,
    };
  },

  streams(spec) {
    const { input, output } = fir.streams({ ...spec, decimate: 1, phase: 0 });
    const orOdd = spec.decimate > 1 ? ', or was of odd length' : '';
    const meaning = `A frame had fewer than ${spec.shortestFrame} samples${orOdd}, so its results mean nothing`;
    return {
      input: { ...input, framed: true },
      output: { ...output, framed: true },
      events: [{ name: PORTS.unexpectedLast, meaning }],
    };
  },

  model: (spec, beats) =>
    framesOf(beats).flatMap((frame) => {
      const unspecified = !isGoodFrame(spec, frame.length);
      const kept = (unspecified ? frame : filterFrame(spec, frame)).filter(
        (_, n) => n % spec.decimate === spec.phase,
      );
      return kept.map((y, index) => ({
        lanes: [y],
        last: index === kept.length - 1,
        ...(unspecified && { unspecified }),
      }));
    }),

  events: (spec, beats) => ({
    [PORTS.unexpectedLast]: framesOf(beats).filter(({ length }) => !isGoodFrame(spec, length))
      .length,
  }),

  stimulus({ taps, shortestFrame, decimate }, { input, random, randomBeats }) {
    const { range } = at(input.lanes, 0);
    const noise = (length: number, within = range): bigint[] =>
      times(length, () => random.within(within));
    const good = (samples: readonly bigint[]): bigint[] => {
      const length = Math.max(shortestFrame, Math.ceil(samples.length / decimate) * decimate);
      return [...samples, ...noise(length - samples.length)];
    };
    const shortest = (): bigint[] => noise(shortestFrame);
    const anyLength = (): bigint[] => good(noise(random.integer(1, 2 * taps.values.length + 4)));
    // Each of these is faulty if the filter is long enough, or decimates.
    const suspects = [
      1,
      2,
      Math.ceil(shortestFrame / 2),
      shortestFrame - 1,
      shortestFrame + 1,
    ].filter((length) => length > 0);

    const frames = [
      good(risingAmplitudes(range).flatMap((amplitude) => noise(4, amplitude))),
      ...[range.max, range.min].flatMap((value) => [times(shortestFrame, () => value), shortest()]),
      // Twice, a sample apart, as decimation drops one of them.
      ...extremeInputs(taps.values.toReversed(), range).flatMap((worst) => [
        good(worst),
        good([...noise(1), ...worst]),
      ]),
      ...suspects.flatMap((length) => [noise(length), shortest()]),
      ...suspects.map((length) => noise(length)),
    ];
    for (let beats = 0; beats < randomBeats; beats += at(frames, -1).length)
      frames.push(anyLength());
    return frames.flatMap((frame) =>
      frame.map((x, n) => ({ lanes: [x], last: n === frame.length - 1 })),
    );
  },

  describe(spec) {
    const { left, right, extension, decimate, phase, shortestFrame } = spec;
    const { title, facts, ...rest } = fir.describe({ ...spec, decimate: 1, phase: 0 });
    const kept = decimate > 1 ? `[${phase}::${decimate}]` : '';
    const lengths = `${decimate > 1 ? 'an even number of' : 'any number of'} samples from ${shortestFrame}, ended by tlast`;
    return {
      ...rest,
      title: `${title} on frames`,
      formula: `y = convolve(pad(x, (${left}, ${right}), ${extension}), h, valid)${kept} for each frame x`,
      facts: [...facts, { label: 'Frames', value: lengths }],
    };
  },

  randomParameters(random) {
    const base = randomPlainFilter(random);
    const decimate = random.chance(0.35) ? 2 : 1;
    return {
      ...base,
      left: random.chance(0.5) ? random.integer(0, base.coeffs.length - 1) : undefined,
      extension: random.pick(['reflect', ...EXTENSIONS]),
      decimate,
      phase: random.integer(0, decimate - 1),
    };
  },
};
