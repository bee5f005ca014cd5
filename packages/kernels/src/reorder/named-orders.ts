import { at, InputError, LIMITS, listed, quoted, times } from '@tapwright/core';

/** A permutation that has a name. Output `j` is input `permutation[j]`. */
export interface NamedOrder {
  readonly title: string;
  readonly permutation: readonly number[];
}

interface Family {
  /** How it is written, for help and messages. */
  readonly usage: string;
  /** What follows the colon. Its groups are the sizes. */
  readonly pattern: RegExp;
  /** The words in a block. */
  length(sizes: readonly number[]): number;
  /** The rule that the sizes break, if any. */
  brokenRule?(sizes: readonly number[]): string | undefined;
  make(sizes: readonly number[]): NamedOrder;
}

/** Coded bits in a block of one subchannel, and bits on a carrier, by modulation. */
const WIMAX_MODULATIONS: Readonly<Record<string, readonly [bits: number, perCarrier: number]>> = {
  qpsk: [96, 2],
  '16qam': [192, 4],
  '64qam': [288, 6],
};
const WIMAX_COLUMNS = 16;

export function inverseOf(permutation: readonly number[]): number[] {
  const inverse = permutation.map(() => 0);
  permutation.forEach((input, output) => (inverse[input] = output));
  return inverse;
}

/** Along the antidiagonals, first to the right, as in JPEG and H.264. */
function zigzag(size: number): number[] {
  return times(2 * size - 1, (diagonal) => {
    const downwards = times(size, (row) => row)
      .filter((row) => row <= diagonal && diagonal - row < size)
      .map((row) => row * size + diagonal - row);
    return diagonal % 2 === 1 ? downwards : downwards.reverse();
  }).flat();
}

function digitsReversed(length: number, radix: number): number[] {
  return times(length, (index) => {
    let reversed = 0;
    for (let weight = 1; weight < length; weight *= radix) {
      reversed = reversed * radix + (Math.floor(index / weight) % radix);
    }
    return reversed;
  });
}

function requirePowerOf(radix: number, length: number): string | undefined {
  if (radix < 2) return 'a radix is 2 or more';
  let power = 1;
  while (power < length) power *= radix;
  return power === length ? undefined : `the length must be a power of ${radix}, such as ${power}`;
}

/** The two steps of IEEE 802.16: spread over the carriers, then rotate within each. */
function wimaxInterleaver(length: number, bitsPerCarrier: number): number[] {
  const group = Math.ceil(bitsPerCarrier / 2);
  const destinations = times(length, (bit) => {
    const spread =
      (length / WIMAX_COLUMNS) * (bit % WIMAX_COLUMNS) + Math.floor(bit / WIMAX_COLUMNS);
    const rotated = spread + length - Math.floor((WIMAX_COLUMNS * spread) / length);
    return group * Math.floor(spread / group) + (rotated % group);
  });
  return inverseOf(destinations);
}

const firstSize = (sizes: readonly number[]): number => at(sizes, 0);

const FAMILIES: Readonly<Record<string, Family>> = {
  transpose: {
    usage: 'transpose:RxC',
    pattern: /^(\d+)[x×](\d+)$/,
    length: ([rows = 0, columns = 0]) => rows * columns,
    make: ([rows = 0, columns = 0]) => ({
      title: `${rows} x ${columns} transposer`,
      permutation: times(rows * columns, (j) => (j % rows) * columns + Math.floor(j / rows)),
    }),
  },
  zigzag: {
    usage: 'zigzag:N',
    pattern: /^(\d+)(?:[x×]\1)?$/,
    length: (sizes) => firstSize(sizes) ** 2,
    make: ([size = 0]) => ({ title: `${size} x ${size} zigzag scan`, permutation: zigzag(size) }),
  },
  'bit-reverse': {
    usage: 'bit-reverse:N',
    pattern: /^(\d+)$/,
    length: firstSize,
    brokenRule: ([length = 0]) => requirePowerOf(2, length),
    make: ([length = 0]) => ({
      title: `${length}-point bit reversal`,
      permutation: digitsReversed(length, 2),
    }),
  },
  'digit-reverse': {
    usage: 'digit-reverse:N:RADIX',
    pattern: /^(\d+):(\d+)$/,
    length: firstSize,
    brokenRule: ([length = 0, radix = 0]) => requirePowerOf(radix, length),
    make: ([length = 0, radix = 0]) => ({
      title: `${length}-point radix-${radix} digit reversal`,
      permutation: digitsReversed(length, radix),
    }),
  },
  reverse: {
    usage: 'reverse:N',
    pattern: /^(\d+)$/,
    length: firstSize,
    make: ([length = 0]) => ({
      title: `${length}-word reversal`,
      permutation: times(length, (j) => length - 1 - j),
    }),
  },
};

export const ORDER_USAGES = [
  ...Object.values(FAMILIES).map(({ usage }) => usage),
  `wimax:${Object.keys(WIMAX_MODULATIONS).join('|')}`,
];

/** The order that text such as `transpose:4x8` names. */
export function namedOrder(text: string): NamedOrder {
  const refusal = (rule: string): InputError =>
    new InputError(`--order is ${quoted(text)}, but ${rule}.`, 'order');
  const [, name = '', argument = ''] = /^([^:]*):?(.*)$/s.exec(text.trim().toLowerCase()) ?? [];
  const modulation = Object.entries(WIMAX_MODULATIONS).find(([each]) => each === argument);
  if (name === 'wimax' && modulation) {
    const title = `WiMAX ${argument.toUpperCase().replace('QAM', '-QAM')} interleaver`;
    return { title, permutation: wimaxInterleaver(...modulation[1]) };
  }

  const family = Object.hasOwn(FAMILIES, name) ? FAMILIES[name] : undefined;
  const sizes = family?.pattern.exec(argument)?.slice(1).map(Number);
  if (!family || !sizes) {
    throw refusal(`it must be ${listed(ORDER_USAGES, 'or')}. For any other, use --permutation`);
  }
  const length = family.length(sizes);
  if (!(length >= 1 && length <= LIMITS.blockWords)) {
    throw refusal(`that is ${length} words, and a block has 1 to ${LIMITS.blockWords}`);
  }
  const rule = family.brokenRule?.(sizes);
  if (rule) throw refusal(rule);
  return family.make(sizes);
}
