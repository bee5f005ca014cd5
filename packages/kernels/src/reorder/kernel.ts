import {
  at,
  bitLength,
  chunks,
  InputError,
  listed,
  plural,
  randomFrame,
  times,
  wrapValue,
} from '@tapwright/core';
import type { Beat, Format, Kernel, Random, Stream, Warn } from '@tapwright/core';
import { z } from 'zod';
import { inputFields } from '../kit/fields.js';
import { countFrameFaults, fixedFrames, FRAME_EVENTS } from '../kit/fixed-frames.js';
import { inheritAsInverse } from '../kit/inverse.js';
import { randomWidth } from '../kit/random-problems.js';
import { inputLane } from '../kit/weighted-sum.js';
import { listedOrder } from './listed-order.js';
import { inverseOf, namedOrder, ORDER_USAGES } from './named-orders.js';
import type { NamedOrder } from './named-orders.js';

const MOST_LANES = 64;
/** A longer permutation is not printed in the datasheet. */
const MOST_LISTED_WORDS = 1024;

const parameters = z.object({
  permutation: z.array(z.int()).optional().meta({
    description:
      'For each output word, the index of its input word: a file, or a list such as "2,0,1".',
    file: 'indices',
  }),
  order: z
    .string()
    .optional()
    .meta({
      description: `A permutation by name: ${listed(ORDER_USAGES, 'or')}.`,
      placeholder: 'NAME',
    }),
  inverse: z.boolean().default(false).describe('Undoes the permutation.'),
  lanes: z.int().min(1).max(MOST_LANES).default(1).meta({
    description: 'The words that enter, and leave, on each clock.',
    placeholder: 'G',
    input: 'lanes',
  }),
  width: inputFields.width.meta({
    description: 'The width of a word.',
    placeholder: 'BITS',
    input: 'width',
  }),
  unsigned: z
    .boolean()
    .default(true)
    .meta({ description: 'Words are unsigned, so outputs are zero-extended.', input: 'unsigned' }),
});

export interface ReorderSpec {
  readonly title: string;
  /** Output word `j` of a block is its input word `permutation[j]`. */
  readonly permutation: readonly number[];
  readonly lanes: number;
  /** The beats in a block. */
  readonly beats: number;
  readonly word: Format;
}

function orderOf({ permutation, order }: z.output<typeof parameters>, warn: Warn): NamedOrder {
  if (permutation && order !== undefined) {
    throw new InputError('--permutation and --order are both given. Keep only one.', 'order');
  }
  if (order !== undefined) return namedOrder(order);
  if (!permutation) {
    throw new InputError(
      'The order is missing. Give --permutation FILE, or a name such as --order transpose:4x4.',
      'order',
    );
  }
  const title = `${permutation.length}-word reorder buffer`;
  return { title, permutation: listedOrder(permutation, warn) };
}

function requireWholeBeats(length: number, lanes: number): void {
  if (length % lanes === 0) return;
  const divisors = times(MOST_LANES, (index) => index + 1).filter((each) => length % each === 0);
  throw new InputError(
    `--lanes is ${lanes}, but that does not divide a block of ${plural(length, 'word')}. ` +
      `Use ${listed(divisors.map(String), 'or')}.`,
    'lanes',
  );
}

function blockOf(words: readonly bigint[], { lanes, beats }: ReorderSpec): Beat[] {
  return chunks(words, lanes).map((each, beat) => ({ lanes: each, last: beat === beats - 1 }));
}

/** Blocks that spell out each word's index, so that no two words can change places unseen. */
function numberedBlocks(spec: ReorderSpec): Beat[] {
  const { permutation, word } = spec;
  const indexBits = bitLength(BigInt(permutation.length));
  return times(Math.ceil(indexBits / word.width), (digit) =>
    blockOf(
      permutation.map((_, index) => wrapValue(BigInt(index) >> BigInt(digit * word.width), word)),
      spec,
    ),
  ).flat();
}

function shuffled(length: number, random: Random): number[] {
  const rest = times(length, (index) => index);
  return times(length, () => at(rest.splice(random.integer(0, rest.length - 1), 1), 0));
}

/** The same permutation on every block of a stream. */
export const reorder: Kernel<typeof parameters, ReorderSpec> = {
  name: 'reorder',
  inherit: inheritAsInverse('reorder'),
  summary: 'Permutes each block of a stream: transposers, scans, bit reversal, interleavers',
  parameters,
  alternatives: ['permutation', 'order'],

  specify(given, warn) {
    const { title, permutation } = orderOf(given, warn);
    const { inverse, lanes, width, unsigned } = given;
    requireWholeBeats(permutation.length, lanes);
    return {
      title: inverse ? `Inverse ${title}` : title,
      permutation: inverse ? inverseOf(permutation) : permutation,
      lanes,
      beats: permutation.length / lanes,
      word: { width, signed: !unsigned },
    };
  },

  streams({ lanes, beats, word }) {
    const stream = (name: string): Stream => ({
      lanes: times(lanes, (lane) => inputLane(lanes > 1 ? `${name}${lane}` : name, word)),
      framed: true,
      blockBeats: beats,
    });
    return {
      input: stream('x'),
      output: stream('y'),
      events: FRAME_EVENTS,
    };
  },

  model: (spec, input) =>
    fixedFrames(input, spec.beats).frames.flatMap((block): Beat[] => {
      const words = block.flatMap(({ lanes }) => lanes);
      const output = blockOf(
        spec.permutation.map((index) => words[index] ?? 0n),
        spec,
      );
      if (block.length === spec.beats) return output;
      return output.map((beat) => ({ ...beat, unspecified: true }));
    }),

  events: ({ beats }, input) => countFrameFaults(input, beats),

  stimulus(spec, { input, random, randomBeats }) {
    const { beats } = spec;
    const frames = (lengths: readonly number[]): Beat[] =>
      lengths.flatMap((length) => randomFrame(input, length, random));
    // Every faulty frame costs a block of results, so long blocks get only one.
    const faulty =
      beats > randomBeats ? [beats + 1, beats] : [1, beats, beats - 1, 2, beats + 1, beats];
    return [
      ...numberedBlocks(spec),
      ...frames(times(Math.ceil(randomBeats / beats), () => beats)),
      ...frames(faulty),
    ];
  },

  describe: ({ title, permutation, beats }) => ({
    title,
    formula: 'y[j] = x[p[j]] within each block',
    facts: [
      {
        label: 'Blocks',
        value: `${plural(permutation.length, 'word')} in ${plural(beats, 'beat')}, ended by tlast`,
      },
    ],
    coefficients: {
      ...(permutation.length <= MOST_LISTED_WORDS && { p: permutation.map(BigInt) }),
    },
    coefficientsTitle: 'Permutation',
    plots: [],
  }),

  randomParameters(random) {
    const lanes = random.pick([1, 1, 1, 2, 3, 4]);
    const common = {
      inverse: random.chance(0.3),
      lanes,
      width: randomWidth(random, 1),
      unsigned: random.chance(0.7),
    };
    if (random.chance(0.7)) {
      const length = lanes * random.integer(1, Math.floor(24 / lanes));
      return { permutation: shuffled(length, random), ...common };
    }
    const transposer = `transpose:${lanes * random.integer(1, 3)}x${random.integer(1, 5)}`;
    return { order: random.pick([transposer, 'bit-reverse:16', 'zigzag:4']), ...common };
  },
};
