import { gcd, InputError, LIMITS, plural } from '@tapwright/core';
import type { Fact, Stream, Warn } from '@tapwright/core';
import { z } from 'zod';

const MOST_FACTOR = 1024;
const MOST_CHANNELS = 1024;
/** Of the taps, or of a factor of the rate, times the channels. */
const MOST_WORDS = 2 ** 16;

export const rateFields = {
  interpolate: z.int().min(1).max(MOST_FACTOR).optional().meta({
    description: 'Gives L outputs for each input, as if L - 1 zeros followed it.',
    placeholder: 'L',
  }),
  decimate: z.int().min(1).max(MOST_FACTOR).optional().meta({
    description: 'Keeps the first of every M outputs. With --interpolate, the rate is L / M.',
    placeholder: 'M',
  }),
  phase: z
    .int()
    .min(-LIMITS.taps)
    .max(MOST_FACTOR - 1)
    .optional()
    .meta({
      description:
        'Keeps the results y[nM + K], for K below M. A negative K is a delay, as zeros before the taps would give.',
      placeholder: 'K',
      neutral: 0,
    }),
  channels: z.int().min(1).max(MOST_CHANNELS).optional().meta({
    description:
      'Filters this many signals, whose samples come in turn. m_axis_data_tuser names the channel of an output.',
    placeholder: 'C',
    input: 'channels',
  }),
};

/** How a filter's outputs relate to its inputs. */
export interface FilterRate {
  readonly interpolate: number;
  readonly decimate: number;
  /** Output n is the result at place `n * decimate + phase`. */
  readonly phase: number;
  readonly channels: number;
}

/** Only every so many taps ever meet a sample in an output that is kept. */
export function tapStride({ interpolate, decimate }: FilterRate): number {
  return Number(gcd(BigInt(interpolate), BigInt(decimate)));
}

export function specifyRate(given: Partial<FilterRate>, taps: number, warn: Warn): FilterRate {
  const { interpolate = 1, decimate = 1, phase = 0, channels = 1 } = given;
  const rate = { interpolate, decimate, phase, channels };
  if (phase >= decimate) {
    const rule = decimate > 1 ? `below --decimate ${decimate}` : '0 or less without --decimate';
    throw new InputError(`--phase is ${phase}, but it must be ${rule}.`, 'phase');
  }
  const sizes = {
    [`${taps} taps`]: taps,
    [`${taps} taps and --phase ${phase}`]: taps - Math.min(0, phase),
    [`--interpolate ${interpolate}`]: interpolate,
    [`--decimate ${decimate}`]: decimate,
  };
  for (const [cause, size] of Object.entries(sizes)) {
    if (size * channels <= MOST_WORDS) continue;
    throw new InputError(
      `--channels is ${channels}, but with ${cause} the most is ${Math.floor(MOST_WORDS / size)}. Share the channels among several cores.`,
      'channels',
    );
  }
  const stride = tapStride(rate);
  if (stride > 1) {
    warn(
      `--interpolate ${interpolate} and --decimate ${decimate} share the factor ${stride}, so only one tap in ${stride} is used. ` +
        `Taps that were designed for ${interpolate / stride} and ${decimate / stride} need those flags.`,
    );
  }
  if (taps < interpolate) {
    warn(
      `With --interpolate ${interpolate} and only ${plural(taps, 'tap')}, some outputs are always zero.`,
    );
  }
  return rate;
}

/** The weights of the inner product that each output of a period is, and the input that completes it. */
export function branchesOf(
  taps: readonly bigint[],
  rate: FilterRate,
): { input: number; weights: bigint[] }[] {
  const { interpolate, decimate, phase } = rate;
  const branches = [];
  for (let output = 0; output < interpolate / tapStride(rate); output++) {
    const place = output * decimate + phase;
    const input = Math.floor(Math.max(place, output * decimate) / interpolate);
    const weights: bigint[] = [];
    for (let tap = place - input * interpolate; tap < taps.length; tap += interpolate)
      weights.push(taps[tap] ?? 0n);
    branches.push({ input, weights });
  }
  return branches;
}

/** What the rate and the channels add to each stream. */
export function rateStreams({
  interpolate,
  decimate,
  channels,
}: FilterRate): Record<'input' | 'output', Partial<Stream>> {
  const rate = interpolate === decimate ? {} : { rate: { up: interpolate, down: decimate } };
  if (channels === 1) return { input: {}, output: rate };
  const data = 'A sample of each channel in turn, from channel 0 after reset. Padding is ignored';
  return { input: { channels, meanings: { data } }, output: { ...rate, channels } };
}

export function describeRate({ interpolate, decimate, phase, channels }: FilterRate): Fact[] {
  const inputs = decimate === 1 ? 'each input' : `every ${decimate} inputs`;
  const first = Math.floor(Math.max(0, phase) / interpolate);
  const value = `${plural(interpolate, 'output')} for ${inputs}; ${first === 0 ? 'the first input' : `input ${first}, counting from 0,`} gives the first output`;
  return [
    ...(interpolate > 1 || decimate > 1 ? [{ label: 'Rate change', value }] : []),
    ...(channels > 1
      ? [
          {
            label: 'Channels',
            value: `${channels}, in turn on both streams, from channel 0 after reset`,
          },
        ]
      : []),
  ];
}
