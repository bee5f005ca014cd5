import { chunks, InputError, listed, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { elementsIn, EMPTY, isArray, readRows, squeezed, TEXT } from '../binary/variables.js';
import type { StoredArray, Variable } from '../binary/variables.js';
import type { Value } from '../text/numbers.js';
import { blocksOf } from './blocks.js';
import { BLOCK_VALUES } from './types.js';
import type { SampleOptions, Samples } from './types.js';

/** A table that is stored by columns takes a read for each, so many rows are gathered at once. */
const BAND_VALUES = 1 << 16;
const SAMPLE_RATE_NAME = /(^|\.)(fs|sampl(e|ing)_?rate)$/i;
const FACTOR_NAME = /gain|scal|factor|norm|offset|lsb|frac|(^|\.)[gk]$/i;
const MOST_LISTED = 12;

function subjectOf({ name }: Variable): string {
  return name === undefined ? 'The array' : quoted(name);
}

/** An array of one or two dimensions, or perhaps three. A single row counts as one column. */
export function arraySamples(
  array: Variable,
  format: Samples['format'],
  { keepRows, mayBeVolume }: SampleOptions,
): Samples {
  const advice = `Save ${mayBeVolume ? 'one volume' : 'a list or a table'} of numbers.`;
  if (!isArray(array)) throw new InputError(`${subjectOf(array)} is ${array.unusable}. ${advice}`);
  const shape = squeezed(array.shape);
  if (shape.length > (mayBeVolume ? 3 : 2)) {
    throw new InputError(
      `${subjectOf(array)} has the shape (${array.shape.slice(0, MOST_LISTED).join(', ')}). ${advice}`,
    );
  }
  const planes = shape.length === 3 ? shape.shift() : undefined;
  const [height = 1, width = 1] = shape;
  const rows = height * (planes ?? 1);
  const { isComplex, isColumnMajor } = array;
  const columns = isComplex ? 2 * width : width;
  const read = (first: number, count: number): Value[] => readRows(array, first, count);

  function* inRunsOf(count: number): Generator<Value[]> {
    for (const band of blocksOf(rows, columns, read, BAND_VALUES))
      yield* chunks(band, count * columns);
  }
  if (keepRows && width > 1 && !isComplex)
    return { format, columns: 1, blocksAreRows: true, blocks: inRunsOf(1) };
  const blocks =
    isColumnMajor && width > 1
      ? inRunsOf(Math.ceil(BLOCK_VALUES / columns))
      : blocksOf(rows, columns, read);
  return { format, columns, rows, planes, ...(isComplex && { isComplex }), blocks };
}

function isScalar(variable: Variable): variable is StoredArray {
  return isArray(variable) && elementsIn(variable.shape) === 1;
}

function listOf(variables: readonly Variable[]): string {
  const items = variables.slice(0, MOST_LISTED).map((variable) => {
    const what = isArray(variable)
      ? variable.shape.slice(0, MOST_LISTED).join(' x ') || 'a scalar'
      : variable.unusable;
    return `${subjectOf(variable)} (${what})`;
  });
  const more = variables.length - items.length;
  return listed(more > 0 ? [...items, `${more} more`] : items, 'and') || 'no variables';
}

function chooseSignal(
  variables: readonly Variable[],
  wanted: string | undefined,
  warn: Warn,
): Variable {
  const refuse = (message: string): InputError => new InputError(message, 'inputVariable');
  if (wanted !== undefined) {
    const named = variables.find(({ name }) => name === wanted);
    if (named) return named;
    throw refuse(
      `--input-variable is ${quoted(wanted)}, but the file has ${listOf(variables)}. Name one that it has.`,
    );
  }
  const signals = variables.filter((variable) => isArray(variable) && !isScalar(variable));
  const [signal] = signals;
  if (!signal) {
    throw refuse(`The file has ${listOf(variables)}. Save a list or a table of numbers in it.`);
  }
  if (signals.length > 1) {
    throw refuse(`The file has ${listOf(signals)}. Pick one with --input-variable NAME.`);
  }
  const unread = variables.filter(
    (variable) => !isArray(variable) && ![TEXT, EMPTY].includes(variable.unusable),
  );
  if (unread.length > 0) warn(`${subjectOf(signal)} was read, and not ${listOf(unread)}.`);
  return signal;
}

function sampleRateIn(scalars: readonly StoredArray[], warn: Warn): number | undefined {
  const named = scalars.filter(({ name = '' }) => SAMPLE_RATE_NAME.test(name));
  const [rate, ...others] = new Set(named.flatMap((scalar) => scalar.read(0, 1).map(Number)));
  if (rate === undefined || (rate > 0 && others.length === 0)) return rate;
  const names = listed(named.slice(0, MOST_LISTED).map(subjectOf), 'and');
  warn(`No one sample rate above 0 follows from ${names}, so none was taken.`);
  return undefined;
}

/** The signal among the variables of a file, with the sample rate that is stored beside it. */
export function variableSamples(
  variables: readonly Variable[],
  format: Samples['format'],
  options: SampleOptions,
  warn: Warn,
): Samples {
  const signal = chooseSignal(variables, options.variable, warn);
  const samples = arraySamples(signal, format, options);
  const scalars = variables.filter(isScalar).filter((scalar) => scalar !== signal);
  for (const factor of scalars.filter(({ name = '' }) => FACTOR_NAME.test(name))) {
    warn(
      `${subjectOf(factor)} may be a gain or a scale, but ${subjectOf(signal)} was read as it is. ` +
        'If it is one, apply it before saving.',
    );
  }
  return { ...samples, sampleRate: sampleRateIn(scalars, warn) };
}
