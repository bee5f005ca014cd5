import { InputError, LIMITS, quoted, signed, wrapValue } from '@tapwright/core';
import type { Quantising } from '@tapwright/core';
import type { Token } from '../text/decode.js';
import { fromInteger } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import type { Reading } from './options.js';

export type Radix = 2 | 8 | 16;

const RADICES = {
  2: { name: 'binary', prefix: '0b', digits: /^[01]{1,256}$/, bits: 1 },
  8: { name: 'octal', prefix: '0o', digits: /^[0-7]{1,64}$/, bits: 3 },
  16: { name: 'hex', prefix: '0x', digits: /^[\da-f]{1,64}$/i, bits: 4 },
} as const;

function digitsOf({ text, line }: Token, radix: Radix): string {
  const { name, prefix, digits } = RADICES[radix];
  const bare = (text.toLowerCase().startsWith(prefix) ? text.slice(2) : text).replaceAll('_', '');
  if (digits.test(bare)) return bare;
  throw new InputError(
    `Line ${line} has ${quoted(text)}, which is not a ${name} word. Correct it, or the radix.`,
  );
}

export function unsignedWord(token: Token, radix: Radix): bigint {
  return BigInt(RADICES[radix].prefix + digitsOf(token, radix));
}

/** The width of the words: the user's, else the file's, else what their digits can hold. */
function wordWidth(
  tokens: readonly Token[],
  radix: Radix,
  reading: Reading,
  stated?: number,
): number {
  const { coeffWidth } = reading.options;
  if (coeffWidth !== undefined && stated !== undefined && coeffWidth !== stated) {
    reading.warn(`The file says ${stated} bits, but is read at --coeff-width ${coeffWidth}.`);
  }
  const given = coeffWidth ?? stated;
  if (given !== undefined) return given;
  const digits = tokens.reduce((most, token) => Math.max(most, digitsOf(token, radix).length), 1);
  const assumed = digits * RADICES[radix].bits;
  reading.warn(
    `The file gives no width. Its ${RADICES[radix].name} words were read as ${assumed}-bit ` +
      "two's complement; --coeff-width changes that.",
  );
  return assumed;
}

/** Unsigned or two's-complement words. A negative one may repeat its sign up to its top digit. */
export function integerWords(
  tokens: readonly Token[],
  radix: Radix,
  reading: Reading,
  stated?: number,
): Value[] {
  if (reading.isUnsigned) return tokens.map((token) => fromInteger(unsignedWord(token, radix)));
  const width = wordWidth(tokens, radix, reading, stated);
  return tokens.map((token) => {
    const word = unsignedWord(token, radix);
    const value = wrapValue(word, signed(width));
    const writtenBits = digitsOf(token, radix).length * RADICES[radix].bits;
    if (word >> BigInt(width) !== 0n && BigInt.asUintN(writtenBits, value) !== word) {
      throw new InputError(
        `Line ${token.line} has ${quoted(token.text)}, which does not fit ${width} bits. ` +
          'Give the real width with --coeff-width.',
        'coeffWidth',
      );
    }
    return fromInteger(value);
  });
}

/** IEEE 754 bit patterns in hex: single precision up to 8 digits, double beyond. */
export function floatWords(tokens: readonly Token[]): number[] {
  const isDouble = tokens.some((token) => digitsOf(token, 16).length > 8);
  const view = new DataView(new ArrayBuffer(8));
  return tokens.map((token) => {
    view.setBigUint64(0, unsignedWord(token, 16));
    return (isDouble ? view.getFloat64(0) : view.getFloat32(4)) + 0;
  });
}

export function finiteFloatWords(tokens: readonly Token[]): number[] {
  const values = floatWords(tokens);
  const broken = tokens[values.findIndex((value) => !Number.isFinite(value))];
  if (!broken) return values;
  throw new InputError(
    `Line ${broken.line} has ${quoted(broken.text)}, which is no finite IEEE 754 number. ` +
      'If the words are integers, use --words hex.',
    'words',
  );
}

/** The word width that a file's header gives. */
export function statedWidth({ text, line }: Token): number {
  const width = Number(text);
  if (Number.isInteger(width) && width >= 1 && width <= LIMITS.width) return width;
  throw new InputError(
    `Line ${line} gives the width as ${quoted(text)}, but it must be 1 to ${LIMITS.width}.`,
  );
}

/** The format in a MATLAB header's comment, where `s16,15` is 16 bits with 15 fraction bits. */
export function matlabFormat(text: string): Quantising | undefined {
  const [, width, fraction] = /Numerator *: *s(\d{1,2}),(-?\d{1,2})\b/.exec(text) ?? [];
  if (width === undefined || fraction === undefined) return undefined;
  return { coeffWidth: Number(width), coeffFrac: Number(fraction) };
}
