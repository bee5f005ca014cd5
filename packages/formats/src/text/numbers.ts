import { InputError, quoted } from '@tapwright/core';
import type { Token } from './tokens.js';

/** A number from a file. Integers beyond 2^53 are `bigint`, and all else is `number`. */
export type Value = number | bigint;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const COMPLEX = /^\(?[+-]?[\d.][\d.e+-]*[ij]\)?$/i;
const HEX_WORD = /^(0x)?[\da-f]+$/i;
/** Longer runs of digits are no coefficient or sample, and slow to convert. */
const LONGEST_NUMBER = 400;

export function fromInteger(value: bigint): Value {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** The value of a decimal number, or `undefined` if the text is anything else. */
export function parseDecimal(text: string): Value | undefined {
  const plain = text.replaceAll('\u2212', '-');
  if (plain.length > LONGEST_NUMBER || !DECIMAL.test(plain)) return undefined;
  // Adding zero turns minus zero into zero.
  const value = Number(plain) + 0;
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+(\.0*)?$/.test(plain)) {
    return BigInt(plain.replace(/\.0*$/, ''));
  }
  return Number.isFinite(value) ? value : undefined;
}

export function requireDecimal(token: Token): Value {
  const value = parseDecimal(token.text);
  if (value === undefined) throw notANumber(token);
  return value;
}

export function notANumber({ text, line }: Token): InputError {
  const start = `Line ${line} has ${quoted(text)}`;
  if (COMPLEX.test(text)) {
    return new InputError(
      `${start}: the values are complex, and only real ones can be used. Save the real and ` +
        'imaginary parts as two files, and build a core for each.',
    );
  }
  const wayOut = HEX_WORD.test(text)
    ? 'If the file holds hex words, use --words hex.'
    : 'Correct or remove it.';
  return new InputError(`${start}, which is not a finite decimal number. ${wayOut}`);
}

export function isWhole(value: Value): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

export function negated(value: Value): Value {
  return typeof value === 'bigint' ? -value : 0 - value;
}
