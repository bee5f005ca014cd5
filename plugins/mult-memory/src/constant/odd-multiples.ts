import {
  chunkWidths,
  offsetBinary,
  repeated,
  splitWord,
  staged,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { requireTablesFit } from '@tapwright/blocks/storage';
import {
  at,
  bits,
  constant,
  equal,
  formatOf,
  InputError,
  mux,
  narrow,
  not,
  or,
  plural,
  scaleRange,
  times,
  wrap,
} from '@tapwright/core';
import type { Format, Scope, Signal } from '@tapwright/core';
import type { OmsOptions } from '../options.js';
import type { Factor, Products } from './products.js';
import { aboveLowestOne, countTrailingZeros, shiftLeftBy } from './shifts.js';

/** Icarus and Verilator cannot read a number of twice as many bits. */
const WIDEST_ROW = 2 ** 15;

/** A factor's part of each row of the memory. */
interface Segment extends Factor {
  readonly format: Format;
  readonly offset: number;
}

function segmentsOf(factors: readonly Factor[], chunkBits: number): Segment[] {
  let end = 0;
  return factors.map((factor) => {
    const format = formatOf(
      scaleRange({ min: 0n, max: (1n << BigInt(chunkBits)) - 1n }, factor.value),
    );
    end += format.width;
    return { ...factor, format, offset: end - format.width };
  });
}

function rowOf(segments: readonly Segment[], multiple: bigint, isInverted: boolean): bigint {
  return segments.reduce((row, { value, format, offset }) => {
    const word = isInverted ? ~(multiple * value) : multiple * value;
    return row | (BigInt.asUintN(format.width, word) << BigInt(offset));
  }, 0n);
}

/** Writes a chunk as `(2 * address + 1) << places`. */
function encode(scope: Scope, chunk: Signal): { address: Signal; places: Signal; isZero: Signal } {
  const places = scope.named('places', countTrailingZeros(chunk));
  return {
    places,
    address: scope.named('address', aboveLowestOne(chunk, places)),
    isZero: scope.wire('is_zero', equal(chunk, constant(0))),
  };
}

/**
 * One memory of only the odd multiples, with a segment of each row for each factor. Each chunk of
 * the input has a port and an encoder. Shifters make the even multiples.
 */
export function oddMultiples(
  scope: Scope,
  input: TimedTerm,
  factors: readonly Factor[],
  options: Pick<OmsOptions, 'chunkBits' | 'zero' | 'pipeline'>,
): Products {
  const { width, signed } = input.signal;
  const chunkBits = Math.max(2, Math.min(options.chunkBits, width));
  requireTablesFit(chunkBits - 1, factors.length, {
    parameter: 'chunkBits',
    cause: `chunks of ${chunkBits} bits`,
    advice: 'Lower --chunk-bits.',
  });
  const hasNorGates = options.zero === 'nor';
  const segments = segmentsOf(factors, chunkBits);
  const rowBits = at(segments, -1).offset + at(segments, -1).format.width;
  if (rowBits > WIDEST_ROW) {
    throw new InputError(
      `${factors.length} different taps make a row of ${rowBits} bits in the one memory, ` +
        `but the most is ${WIDEST_ROW}. Use fewer or narrower taps, or --arch table.`,
      'coeffs',
    );
  }
  const odd = times(2 ** (chunkBits - 1), (index) =>
    rowOf(segments, BigInt(2 * index + 1), hasNorGates),
  );
  const words = hasNorGates ? odd : [...odd, 0n];

  const encoders = scope.section('Address encoders', {
    role: 'control',
    note:
      'A chunk is (2 * address + 1) << places.' +
      (signed ? ' The sign bit is inverted, so that all chunks can share the memory.' : ''),
  });
  const store = scope.section('Memory of odd multiples', {
    note: hasNorGates
      ? 'The words are inverted, for the NOR gates that follow.'
      : 'The last word is zero.',
  });
  const memory = store.table('odd_multiples', words);
  const shifters = scope.section('Shifters');

  const word = signed ? encoders.wire('x_biased', offsetBinary(input.signal)) : input.signal;
  const ports = splitWord(word, chunkWidths(width, chunkBits), input.stage).map((chunk, port) => {
    const encoder = encoders.prefixed(`chunk${port}`);
    const { address, places, isZero } = encode(
      encoder,
      encoders.wire(`chunk${port}`, chunk.signal),
    );
    const row = store.wire(
      `row${port}`,
      memory.read(hasNorGates ? address : mux(isZero, constant(odd.length), address)),
    );
    return segments.map(({ name, value, format, offset }) => {
      const stored = bits(row, offset, format.width);
      const multiple = hasNorGates ? not(or(stored, repeated(isZero, format.width))) : stored;
      const label = `${name}_word${port}`;
      const shifted = shiftLeftBy(
        shifters,
        `${label}_shifted`,
        shifters.wire(`${label}_odd`, wrap(multiple, format)),
        places,
        format,
      );
      const signal = narrow(shifted, scaleRange(chunk.signal.range, value));
      return staged(shifters, label, { ...chunk, signal }, options.pipeline);
    });
  });

  return {
    rows: factors.map((_, index) => ports.map((products) => at(products, index))),
    bias: signed ? 1n << BigInt(width - 1) : 0n,
    counts: { tables: 1, tableWords: words.length },
    facts: [
      {
        label: 'Memory',
        value: `${words.length} words of ${rowBits} bits, with ${plural(ports.length, 'read port')}`,
      },
    ],
  };
}
