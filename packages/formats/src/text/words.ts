import { InputError, LIMITS, quoted, signed, wrapValue } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { fromInteger, isWhole, requireDecimal } from './numbers.js';
import type { Value } from './numbers.js';
import { lineHas } from './tokens.js';
import type { Token } from './tokens.js';

export type Radix = 2 | 8 | 16;
export type WordKind = 'decimal' | 'hex' | 'binary' | 'float';

/** As much as is known of words. */
export interface WordFormat {
  readonly width?: number;
  readonly signed?: boolean;
}

/** What the user says of the words in a file, and how to tell them of what was assumed. */
export interface WordRule {
  /** It overrules the file. */
  readonly given: WordFormat;
  /** For samples: the width of the core's input, which stands in for one that the file lacks. */
  readonly usualWidth?: number;
  readonly widthFlag: string;
  readonly unsignedFlag: string;
  readonly warn: Warn;
}

const RADICES = {
  2: { name: 'binary', prefix: '0b', digits: /^[01]{1,256}$/, bits: 1 },
  8: { name: 'octal', prefix: '0o', digits: /^[0-7]{1,64}$/, bits: 3 },
  16: { name: 'hex', prefix: '0x', digits: /^[\da-f]{1,64}$/i, bits: 4 },
} as const;

function digitsOf(token: Token, radix: Radix): string {
  const { text } = token;
  const { name, prefix, digits } = RADICES[radix];
  const bare = (text.toLowerCase().startsWith(prefix) ? text.slice(2) : text).replaceAll('_', '');
  if (digits.test(bare)) return bare;
  throw new InputError(`${lineHas(token)}, which is not a ${name} word. Correct it, or the radix.`);
}

export function unsignedWord(token: Token, radix: Radix): bigint {
  return BigInt(RADICES[radix].prefix + digitsOf(token, radix));
}

/** Words of one length have a width of their own. Others have lost their leading zeros. */
function assumedWidth(examples: readonly Token[], radix: Radix, usualWidth?: number): number {
  const lengths = new Set(examples.map((token) => digitsOf(token, radix).length));
  const written = Math.max(1, ...lengths) * RADICES[radix].bits;
  if (usualWidth === undefined) return written;
  return lengths.size === 1 && examples.length > 1 ? Math.min(written, usualWidth) : usualWidth;
}

/**
 * Reads words like the examples: in two's complement, unless the user or the file says otherwise.
 * A negative one may repeat its sign up to its top digit.
 */
export function wordReader(
  examples: readonly Token[],
  radix: Radix,
  rule: WordRule,
  stated: WordFormat = {},
): (token: Token) => Value {
  const { given, usualWidth, widthFlag, unsignedFlag, warn } = rule;
  const { name, bits } = RADICES[radix];
  if (given.width !== undefined && stated.width !== undefined && given.width !== stated.width) {
    warn(`The file says ${stated.width} bits, but is read at ${widthFlag} ${given.width}.`);
  }
  if ((given.signed ?? stated.signed) === false)
    return (token) => fromInteger(unsignedWord(token, radix));

  const width = given.width ?? stated.width ?? assumedWidth(examples, radix, usualWidth);
  const isGuessed = (given.width ?? stated.width ?? usualWidth) === undefined;
  const reading = `${width}-bit two's complement`;
  const remark = (token: Token, value: bigint): string =>
    `${lineHas(token)}, whose top bit is set, so it was taken as negative: ${value}. ` +
    `${unsignedFlag} reads the words without a sign.`;
  const valueOf = (token: Token): bigint => {
    const word = unsignedWord(token, radix);
    const value = wrapValue(word, signed(width));
    const writtenBits = digitsOf(token, radix).length * bits;
    if (word >> BigInt(width) === 0n || BigInt.asUintN(writtenBits, value) === word) return value;
    throw new InputError(
      `${lineHas(token)}, which does not fit ${width} bits. Give the real width with ${widthFlag}.`,
      usualWidth === undefined ? 'coeffWidth' : 'input',
    );
  };

  const fillsLane = examples.every((token) => digitsOf(token, radix).length * bits < width + bits);
  let isSettled = (given.signed ?? stated.signed) === true || (width === usualWidth && fillsLane);
  if (isGuessed) {
    const negative = isSettled ? undefined : examples.find((token) => valueOf(token) < 0n);
    warn(
      `The file gives no width. Its ${name} words were read as ${reading}; ${widthFlag} changes that.` +
        (negative ? ` ${remark(negative, valueOf(negative))}` : ''),
    );
    isSettled ||= negative !== undefined;
  }
  return (token) => {
    const value = valueOf(token);
    if (value < 0n && !isSettled) {
      isSettled = true;
      warn(`The ${name} words were read as ${reading}. ${remark(token, value)}`);
    }
    return fromInteger(value);
  };
}

export function integerWords(
  tokens: readonly Token[],
  radix: Radix,
  rule: WordRule,
  stated?: WordFormat,
): Value[] {
  return tokens.length === 0 ? [] : tokens.map(wordReader(tokens, radix, rule, stated));
}

/** A memory's words in decimal. Those with their top bit set are negative only if the user says so. */
export function storedDecimals(tokens: readonly Token[], rule: WordRule, stated?: number): Value[] {
  const { given, widthFlag, unsignedFlag, warn } = rule;
  const values = tokens.map(requireDecimal);
  const width = given.width ?? stated;
  if (width === undefined || given.signed === false || !values.every(isWhole)) return values;
  const setsTopBit = (value: Value): boolean => BigInt(value) >> BigInt(width - 1) === 1n;
  if (given.signed && width === (stated ?? width)) {
    return values.map((value) =>
      setsTopBit(value) ? fromInteger(wrapValue(BigInt(value), signed(width))) : value,
    );
  }
  const large = tokens[values.findIndex(setsTopBit)];
  if (large) {
    warn(
      `${lineHas(large)}, which was read as written, though it sets the top bit of a ${width}-bit word. ` +
        `${widthFlag} ${stated} takes it as negative, and ${unsignedFlag} keeps it.`,
    );
  }
  return values;
}

/** Reads IEEE 754 bit patterns in hex: single precision up to 8 digits, double beyond. */
export function floatBits(examples: readonly Token[]): (token: Token) => number {
  const isDouble = examples.some((token) => digitsOf(token, 16).length > 8);
  const view = new DataView(new ArrayBuffer(8));
  return (token) => {
    if (digitsOf(token, 16).length > (isDouble ? 16 : 8)) return NaN;
    view.setBigUint64(0, unsignedWord(token, 16));
    return (isDouble ? view.getFloat64(0) : view.getFloat32(4)) + 0;
  };
}

export function floatReader(examples: readonly Token[]): (token: Token) => number {
  const read = floatBits(examples);
  return (token) => {
    const value = read(token);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${lineHas(token)}, which is no finite IEEE 754 number. If the words are integers, use --words hex.`,
      'words',
    );
  };
}

/** The word width that a file's header gives. */
export function statedWidth({ text, line }: Token): number {
  const width = Number(text);
  if (Number.isInteger(width) && width >= 1 && width <= LIMITS.width) return width;
  throw new InputError(
    `Line ${line} gives the width as ${quoted(text)}, but it must be 1 to ${LIMITS.width}.`,
  );
}
