import { at, InputError, quoted } from '@tapwright/core';
import type { ByteSource } from '../source.js';
import { parseJson } from '../text/json.js';
import { parseDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { scalarVariable } from './types.js';
import type { Contents, Variable } from './types.js';

const USUAL_KEYS = ['values', 'coeffs', 'coefficients', 'taps', 'samples'];

type JsonObject = Readonly<Record<string, unknown>>;

function isObject(json: unknown): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

function numberOf(item: unknown): Value | undefined {
  const value = typeof item === 'string' ? parseDecimal(item.trim()) : item;
  const isNumber =
    typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value));
  return isNumber ? value : undefined;
}

function numberIn(item: unknown, index: number): Value {
  const value = numberOf(item);
  if (value !== undefined) return value;
  const shown =
    typeof item === 'object' && item !== null ? 'a list or object' : quoted(String(item));
  throw new InputError(`Item ${index} is ${shown}, not a finite number. Correct or remove it.`);
}

/** Objects with the same keys are the rows of a table. Keys that have text in all of them are labels. */
function tableOf(records: readonly JsonObject[]): Pick<Variable, 'rows' | 'columnNames'> {
  const isLabel = (key: string): boolean =>
    records.every(
      (record) => typeof record[key] === 'string' && numberOf(record[key]) === undefined,
    );
  const keys = [...new Set(records.flatMap(Object.keys))].filter((key) => !isLabel(key));
  const cellsOf = (record: JsonObject, key: string): [string, unknown][] => {
    const value = record[key];
    return Array.isArray(value)
      ? value.map((item, index) => [`${key}[${index}]`, item])
      : [[key, value]];
  };
  const cells = records.map((record) => keys.flatMap((key) => cellsOf(record, key)));
  const names = cells.map((row) => row.map(([name]) => name).join());
  const odd = names.findIndex((each) => each !== names[0]);
  if (odd >= 0)
    throw new InputError(`Item ${odd} has other values than item 0. Give all the same ones.`);
  return {
    columnNames: at(cells, 0).map(([name]) => name),
    rows: cells.map((row, index) => row.map(([, item]) => numberIn(item, index))),
  };
}

function listOf(list: readonly unknown[], name?: string): Variable {
  try {
    if (list.length === 0)
      throw new InputError('The list is empty. Check that it is the right file.');
    if (list.every(isObject)) return { name, ...tableOf(list) };
    const rows = list.every((item) => Array.isArray(item)) ? (list as unknown[][]) : [list];
    return { name, rows: rows.map((row) => row.map(numberIn)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name, rows: [], fault: error };
  }
}

function variablesOf(json: JsonObject): Variable[] {
  if ('kernel' in json && ('parameters' in json || 'formatVersion' in json)) {
    throw new InputError(
      'The file is the manifest or the configuration of a core, not a list of values. Give it with --config.',
    );
  }
  const lists = Object.keys(json).filter((key) => Array.isArray(json[key]));
  const usual = lists.filter((key) => USUAL_KEYS.includes(key.toLowerCase()));
  const isNumeric = (key: string): boolean =>
    (json[key] as unknown[]).some(
      (item) => typeof item !== 'string' || numberOf(item) !== undefined,
    );
  const wanted = [usual, lists.filter(isNumeric), lists].find(({ length }) => length > 0) ?? [];
  return Object.entries(json).flatMap(([key, item]): Variable | Variable[] => {
    if (Array.isArray(item))
      return { ...listOf(item, key), standing: wanted.includes(key) ? undefined : 'aside' };
    const value = numberOf(item);
    return value === undefined ? [] : { ...scalarVariable(key, value), standing: 'aside' };
  });
}

/** A list, a list of rows, or an object that has them under its keys. */
export function readJson(source: ByteSource): Contents {
  const json = parseJson(source);
  const variables = Array.isArray(json) ? [listOf(json)] : variablesOf(isObject(json) ? json : {});
  if (variables.every(({ isScalar, name = '' }) => isScalar && !/\d$/.test(name))) {
    throw new InputError(
      'The JSON holds no list. Give one list of numbers, alone or under the key "values".',
    );
  }
  return { format: 'JSON', variables };
}
