import { InputError } from '@tapwright/core';
import { fromInteger, notANumber, parseDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { lineHas } from '../text/tokens.js';
import type { CodeToken, Syntax, Token } from '../text/tokens.js';
import { unsignedWord, wordReader } from '../text/words.js';
import type { Radix, WordFormat, WordRule } from '../text/words.js';
import type { Scalar } from './literals.js';

/** A constant that spells out bits, and so has no sign of its own. */
interface Bits {
  readonly digits: Token;
  readonly radix: Radix;
  readonly format: WordFormat;
}

const RADICES: Readonly<Record<string, Radix>> = { b: 2, o: 8, h: 16, x: 16 };
const VERILOG = /^(\d*)'(s?)([bodh])(.+)$/i;
const VHDL = /^([box]?)"(.+)"$/i;
const PREFIXED = /^0([xb])([\da-f_]+)[ul]*$/i;

function bitsOf({ text, line }: Token, syntax: Syntax): Bits | undefined {
  const bits = (letter: string, digits: string, format: WordFormat = {}): Bits | undefined => {
    const radix = RADICES[letter.toLowerCase()];
    return radix && { digits: { text: digits, line }, radix, format };
  };
  const [, prefix, prefixed] = PREFIXED.exec(text) ?? [];
  if (prefix && prefixed) return bits(prefix, `0${prefix}${prefixed}`);
  const [, size, sign, base, sized] = VERILOG.exec(text) ?? [];
  if (base && sized) {
    return bits(base, sized, { width: Number(size) || undefined, signed: sign ? true : undefined });
  }
  const [, letter, quotedDigits] = (syntax === 'vhdl' ? VHDL.exec(text) : null) ?? [];
  if (!quotedDigits) return undefined;
  const width =
    quotedDigits.replaceAll('_', '').length * Math.log2(RADICES[letter?.toLowerCase() ?? ''] ?? 2);
  return bits(letter || 'b', quotedDigits, { width });
}

function decimalOf(token: Token, syntax: Syntax): Scalar {
  const [, size, sign, , sized] = VERILOG.exec(token.text) ?? [];
  const bare = (sized ?? token.text).replace(/^["'](.*)["']$/, '$1').replace(/(?<=\d)_(?=\d)/g, '');
  const text = syntax === 'c' ? bare.replace(/(?<=[\d.])(f|[ul]+)$/i, '') : bare.trim();
  if (syntax === 'c' && !sized && /^0\d+$/.test(text)) {
    return { value: fromInteger(unsignedWord({ ...token, text }, 8)), isInteger: true };
  }
  const value = parseDecimal(text);
  if (value === undefined) throw notANumber(token);
  if (
    size &&
    Number(value) >= 2 ** (Number(size) - Number(Boolean(sign))) + Number(Boolean(sign))
  ) {
    throw new InputError(
      `${lineHas(token)}, which does not fit its ${size} bits. Write it with its sign.`,
    );
  }
  return { value, isInteger: /^[+-]?\d+$/.test(text) && !/f$/i.test(token.text) };
}

/** `8'd253` is -3 in a signed byte. Where the type is elsewhere, that is pointed out. */
function withVerilogSign(
  token: Token,
  scalar: Scalar,
  { given, warn }: WordRule,
  type: WordFormat,
): Scalar {
  const size = Number(/^(\d+)'d/i.exec(token.text)?.[1]);
  if (
    !(scalar.value >= 2 ** (size - 1)) ||
    (given.signed ?? type.signed) === false ||
    size < (type.width ?? 0)
  )
    return scalar;
  if (given.signed ?? type.signed)
    return { ...scalar, value: fromInteger(BigInt.asIntN(size, BigInt(scalar.value))) };
  warn(
    `${lineHas(token)}, which was read without a sign, though its top bit is set. --coeff-width ${size} takes it as negative.`,
  );
  return scalar;
}

/** Whether the token is a whole element of a list. Beside an operator, hex is a plain number. */
function standsAlone(tokens: readonly CodeToken[], index: number): boolean {
  const isOperator = (token?: CodeToken): boolean =>
    /^(\.?[-*/^]|\*\*|<<)$/.test(token?.text ?? '');
  return (
    tokens.length > 1 &&
    !isOperator(tokens[index - 1]) &&
    !/^(\.?[*/^]|<<)/.test(tokens[index + 1]?.text ?? '')
  );
}

/** Reads the constants of one expression. Its words share a width: that of their type, if it has one. */
export function constantReader(
  tokens: readonly CodeToken[],
  syntax: Syntax,
  rule: WordRule,
  type: WordFormat,
): (token: CodeToken) => Scalar {
  const words = new Map<CodeToken, Bits>();
  tokens.forEach((token, index) => {
    const bits = token.kind === 'name' ? undefined : bitsOf(token, syntax);
    if (bits && (bits.format.width !== undefined || standsAlone(tokens, index)))
      words.set(token, bits);
  });
  const readers = new Map<string, (token: Token) => Value>();
  const readerOf = ({ radix, format }: Bits): ((token: Token) => Value) => {
    const key = JSON.stringify([radix, format]);
    const examples = (): Token[] =>
      [...words.values()].filter((each) => each.radix === radix).map(({ digits }) => digits);
    // Verilog extends a narrower literal with zeros.
    const isExtended = (format.width ?? Infinity) < (type.width ?? 0);
    const stated = {
      width: format.width ?? type.width,
      signed: format.signed ?? (isExtended ? false : type.signed),
    };
    const reader = readers.get(key) ?? wordReader(examples(), radix, rule, stated);
    readers.set(key, reader);
    return reader;
  };
  return (token) => {
    const word = words.get(token);
    if (word) return { value: readerOf(word)(word.digits), isInteger: true };
    const bits = bitsOf(token, syntax);
    if (!bits) return withVerilogSign(token, decimalOf(token, syntax), rule, type);
    return { value: fromInteger(unsignedWord(bits.digits, bits.radix)), isInteger: true };
  };
}
