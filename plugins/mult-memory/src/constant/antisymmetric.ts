import { repeated, splitWord, staged, timedTerm } from '@tapwright/blocks/arithmetic';
import type { Pipelining, TimedTerm } from '@tapwright/blocks/arithmetic';
import { Tables } from '@tapwright/blocks/storage';
import {
  and,
  bit,
  bits,
  concat,
  constant,
  constantValue,
  equal,
  formatOf,
  mux,
  narrow,
  not,
  plural,
  scaleRange,
  shiftRight,
  subtract,
  times,
  total,
  trailingZeros,
  unsigned,
  wrap,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { PartialProducts } from '../partial-products.js';
import { aboveLowestOne, countTrailingZeros, shiftLeftBy } from './shifts.js';

/** A chunk X of the input, seen from the middle H of its range. */
interface Folded {
  /** The bits below the top one. */
  readonly low: Signal;
  /** X >= H. */
  readonly isUpper: Signal;
  readonly isLowZero: Signal;
  /** X = H, for which no word is stored. */
  readonly isMiddle: Signal;
}

interface Places {
  readonly encoder: Scope;
  readonly store: Scope;
}

/** Gives `factor * (X - H)` for a chunk X, from a table of its own. */
interface ChunkCore {
  readonly words: readonly bigint[];
  build(places: Places, chunk: Folded): Pick<TimedTerm, 'signal'> & Partial<TimedTerm>;
}

/** Stores the distances from the middle product. Word 0 serves X = 0, which is H away. */
export function apcCore(factor: bigint, chunkBits: number): ChunkCore {
  const half = 2 ** (chunkBits - 1);
  const words = times(half, (index) => BigInt(index || half) * factor);
  return {
    words,
    build({ encoder, store }, { low, isUpper, isMiddle }) {
      const negated = wrap(subtract(constant(0), low), unsigned(low.width));
      const address = encoder.wire('address', mux(isUpper, low, negated));
      const word = store.table('distances', words).read(address);
      return { signal: mux(isMiddle, constant(0), word), negate: not(isUpper) };
    },
  };
}

/**
 * Stores only the odd distances, and twice the factor for X = 0. Carry-free, the words are those of
 * the factor's odd part, negated: an odd word changes sign when all its bits but the lowest do.
 */
export function apcOmsCore(factor: bigint, chunkBits: number, isCarryFree: boolean): ChunkCore {
  const quarter = 2 ** (chunkBits - 2);
  const half = BigInt(2 * quarter);
  const shift = isCarryFree ? trailingZeros(factor) : 0;
  const odd = factor >> BigInt(shift);
  const multiples = [...times(quarter, (index) => BigInt(2 * index + 1)), 2n];
  const words = multiples.map((multiple) => multiple * (isCarryFree ? -odd : odd));
  const range = scaleRange(
    isCarryFree ? { min: -half, max: half - 1n } : { min: 0n, max: half },
    odd,
  );
  const format = formatOf(range);
  return {
    words,
    build({ encoder, store }, { low, isUpper, isLowZero, isMiddle }) {
      // Negating keeps the trailing zeros, and inverts the bits above the lowest one.
      const places = encoder.wire('places', countTrailingZeros(low));
      const isLower = encoder.wire('is_lower', not(isUpper));
      const above = encoder.wire('above_lowest_one', aboveLowestOne(low, places, isLower));
      const index = encoder.wire('odd_index', xor(above, repeated(isLower, above.width)));
      const address = encoder.wire('address', mux(isLowZero, constant(quarter), index));

      const stored = store.wire('stored', store.table('odd_distances', words).read(address));
      const upperBits = format.width - 1;
      const word = isCarryFree
        ? concat([
            bit(stored, 0),
            store.wire(
              'signed_upper',
              xor(bits(stored, 1, upperBits), repeated(isUpper, upperBits)),
            ),
          ])
        : stored;
      const cleared = store.wire('odd', mux(isMiddle, constant(0), wrap(word, format)));
      const signal = narrow(shiftLeftBy(store, 'shifted', cleared, places, format), range);
      return { signal, shift, negate: isCarryFree ? false : isLower };
    },
  };
}

function fold(encoder: Scope, chunk: Signal): Folded {
  const top = bit(chunk, chunk.width - 1);
  const low = encoder.wire('low', bits(chunk, 0, chunk.width - 1));
  const isUpper = encoder.wire('is_upper', chunk.signed ? not(top) : top);
  const isLowZero = encoder.wire('is_low_zero', equal(low, constant(0)));
  return { low, isUpper, isLowZero, isMiddle: encoder.wire('is_middle', and(isUpper, isLowZero)) };
}

/**
 * Antisymmetric product coding of a whole input. The upper bits go to cores, in whole chunks. The
 * few that remain address an ordinary table, which also holds the middle product of every core.
 */
export function antisymmetricProducts(
  scope: Scope,
  input: TimedTerm,
  factor: bigint,
  { chunkBits: widest, pipeline }: { readonly chunkBits: number; readonly pipeline: Pipelining },
  coreFor: (chunkBits: number) => ChunkCore,
): PartialProducts {
  const chunkBits = Math.max(3, Math.min(widest, input.signal.width));
  const width = Math.max(input.signal.width, chunkBits);
  const lowBits = width % chunkBits;
  const word = wrap(input.signal, { width, signed: input.signal.signed });
  const widths = times((width - lowBits) / chunkBits, () => chunkBits);
  const chunks = splitWord(shiftRight(word, lowBits), widths, input.stage);

  const core = coreFor(chunkBits);
  const encoders = scope.section('Address encoders', {
    role: 'control',
    note: 'Each finds how far its chunk is from the middle of its range.',
  });
  const stores = scope.section('Tables', {
    note: "Each gives the distance of its chunk's product from the middle product.",
  });
  const rows = chunks.map((chunk, index) => {
    const name = `chunk${index}`;
    const places = { encoder: encoders.prefixed(name), store: stores.prefixed(name) };
    const { shift = 0, ...distance } = core.build(places, fold(places.encoder, chunk.signal));
    const term = { ...chunk, ...distance, shift: lowBits + chunk.shift + shift };
    return staged(places.store, 'distance', term, pipeline);
  });

  // A signed chunk is its own distance from the middle.
  const middles = chunks
    .filter(({ signal }) => !signal.signed)
    .map(({ shift }) => 1n << BigInt(lowBits + shift + chunkBits - 1));
  const offset = factor * total(middles);
  const ordinary = scope.section('Ordinary table', {
    note: 'The product of the lowest bits, plus all the middle products.',
  });
  const base = new Tables(ordinary).read(
    'low_products',
    lowBits > 0 ? [bits(word, 0, lowBits)] : [],
    (low = 0n) => factor * low + offset,
  );
  const baseRow = staged(ordinary, 'base', timedTerm(base, { stage: input.stage }), pipeline);

  const lowWords = lowBits > 0 ? 2 ** lowBits : 0;
  const ordinaryFact =
    lowBits > 0
      ? `, and an ordinary table of ${lowWords} for the low ${plural(lowBits, 'bit')}`
      : '';
  return {
    rows: constantValue(base) === 0n ? rows : [baseRow, ...rows],
    counts: {
      tables: chunks.length + Number(lowBits > 0),
      tableWords: chunks.length * core.words.length + lowWords,
    },
    facts: [
      {
        label: 'Tables',
        value: `${chunks.length} of ${core.words.length} words, each for ${chunkBits} bits${ordinaryFact}`,
      },
    ],
  };
}
