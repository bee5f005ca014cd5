import { InputError, listed, quoted } from '@tapwright/core';
import { parse } from 'lossless-json';
import { textOf } from './decode.js';
import { parseDecimal } from './numbers.js';
import type { Value } from './numbers.js';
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

const USUAL_KEYS = ['values', 'coeffs', 'coefficients', 'taps', 'samples'];

/** The rows in a list, a list of lists, or an object that holds one. A flat list is one row. */
export function jsonRows(source: ByteSource): Value[][] {
  const list = findList(parseJson(source));
  if (list.length === 0)
    throw new InputError('The list is empty. Check that it is the right file.');
  const nested = list.every((item) => Array.isArray(item));
  const rows = (nested ? list : [list]) as unknown[][];
  return rows.map((row) => row.map(numberIn));
}

function findList(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  const entries = Object.entries(typeof json === 'object' ? (json ?? {}) : {});
  const lists = entries.filter(([, value]) => Array.isArray(value));
  const usual = lists.find(([key]) => USUAL_KEYS.includes(key.toLowerCase()));
  const found = usual ?? (lists.length === 1 ? lists[0] : undefined);
  if (found) return found[1] as unknown[];
  const names = listed(
    lists.map(([key]) => quoted(key)),
    'and',
  );
  throw new InputError(
    `The JSON holds ${lists.length > 0 ? `the lists ${names}` : 'no list'}. ` +
      'Give one list of numbers, alone or under the key "values".',
  );
}

function numberIn(item: unknown, index: number): Value {
  const value = typeof item === 'string' ? parseDecimal(item.trim()) : item;
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) {
    return value;
  }
  const shown =
    typeof item === 'object' && item !== null ? 'a list or object' : quoted(String(item));
  throw new InputError(`Item ${index} is ${shown}, not a finite number. Correct or remove it.`);
}
