import { formatOf, gcd, InputError, plural } from '@tapwright/core';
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
  readonly channels: number;
}

/** Only every so many taps ever meet a sample in an output that is kept. */
export function tapStride({ interpolate, decimate }: FilterRate): number {
  return Number(gcd(BigInt(interpolate), BigInt(decimate)));
}

export function specifyRate(given: Partial<FilterRate>, taps: number, warn: Warn): FilterRate {
  const { interpolate = 1, decimate = 1, channels = 1 } = given;
  const rate = { interpolate, decimate, channels };
  const sizes = {
    [`${taps} taps`]: taps,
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
export function branchesOf<Tap>(
  taps: readonly Tap[],
  rate: FilterRate,
): { input: number; weights: Tap[] }[] {
  const { interpolate, decimate } = rate;
  const branches = [];
  for (let output = 0; output < interpolate / tapStride(rate); output++) {
    const weights: Tap[] = [];
    for (let tap = (output * decimate) % interpolate; tap < taps.length; tap += interpolate)
      weights.push(taps[tap] as Tap);
    branches.push({ input: Math.floor((output * decimate) / interpolate), weights });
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
  return {
    input: {
      channels,
      meanings: {
        data: 'A sample of each channel in turn, from channel 0 after reset. Padding is ignored',
      },
    },
    output: {
      ...rate,
      channels,
      userWidth: formatOf({ min: 0n, max: BigInt(channels - 1) }).width,
      meanings: { user: 'The channel of the result. The channels come in turn' },
    },
  };
}

export function describeRate({ interpolate, decimate, channels }: FilterRate): Fact[] {
  const inputs = decimate === 1 ? 'each input' : `every ${decimate} inputs`;
  const value = `${plural(interpolate, 'output')} for ${inputs}; the first input gives the first output`;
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
