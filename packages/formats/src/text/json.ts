import { InputError } from '@tapwright/core';
import { parse } from 'lossless-json';
import { textOf } from './decode.js';
import { parseDecimal } from './numbers.js';
import type { ByteSource } from '../source.js';

/** Parses JSON without losing the digits of long integers, which come out as `bigint`. */
export function parseJson(source: ByteSource): unknown {
  const text = textOf(source);
  try {
    return parse(text, undefined, (digits) => parseDecimal(digits) ?? Number(digits));
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : 'it is nested too deeply';
    throw new InputError(`The file is not valid JSON: ${cause}. Correct it there.`);
  }
}
