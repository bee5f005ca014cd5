import { at, InputError, LIMITS } from '@tapwright/core';
import type { Coefficient, MatrixShape, Quantising, Warn } from '@tapwright/core';
import { holdsSeveralFilters } from '../sections/filters.js';
import { feedbackIn } from '../sections/named.js';
import { sectionsOf } from '../sections/read.js';
import { naming } from '../source.js';
import type { ByteSource } from '../source.js';
import { isVector } from '../variables/lists.js';
import type { Contents } from '../variables/types.js';
import { warnOfFactors } from './doubts.js';
import { looksLikeSections, refuseFeedback, warnOfReading } from './fir-checks.js';
import { matrixOf } from './matrix.js';
import { narrowed, openContents } from './open.js';
import type { CoefficientFileOptions } from './options.js';
import { quantisingOf } from './quantising.js';
import { allSets, counted, cutSets, pickSet, refuseLeadingCount, valuesIn } from './sets.js';

type Rows = readonly (readonly Coefficient[])[];

/** What a coefficient file holds, unscaled and in the file's order. */
export interface CoefficientFile<Values> {
  readonly format: string;
  readonly values: Values;
  /** Every filter in the file. */
  readonly sets: Rows;
  /** The user's width and binary point, completed by what the file states. */
  readonly quantising: Quantising;
}

function read<Values>(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
  interpret: (
    contents: Contents,
    warn: Warn,
    whole: Contents,
  ) => { values: Values; sets: Rows; used: readonly Coefficient[] },
): CoefficientFile<Values> {
  const warnOfFile: Warn = (message) => warn(`${source.name}: ${message}`);
  try {
    const contents = openContents(source, options, warnOfFile);
    const { values, sets, used } = interpret(narrowed(contents, options), warnOfFile, contents);
    return {
      format: contents.format,
      values,
      sets,
      quantising: quantisingOf(used, contents, options),
    };
  } catch (error) {
    throw naming(source, error);
  }
}

/** Reads one filter from a file in any of the known formats. */
export function readCoefficients(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
): CoefficientFile<readonly Coefficient[]> {
  return read(source, options, warn, (contents, warnOfFile) => {
    const whole = allSets(contents, options);
    refuseFeedback(contents, whole, options);
    if (options.skip === undefined && contents.format === 'text')
      whole.forEach(({ values }) => refuseLeadingCount(values));
    const sets = cutSets(whole, options);
    const picked = at(sets, pickSet(contents, sets, options.set, warnOfFile));
    const values = valuesIn(picked);
    if (values.length > LIMITS.taps) {
      throw new InputError(
        `There are ${values.length} coefficients, but the most is ${LIMITS.taps}. If these are ` +
          'several filters joined, pick one with --sets and --set.',
      );
    }
    warnOfReading(contents, picked, options, warnOfFile);
    const used = sets
      .filter((set) => set === picked || !set.isIncidental)
      .flatMap((set) => set.values);
    return {
      values,
      sets: sets.map((set) => set.values),
      used: options.coeffUnsigned ? values : used,
    };
  });
}

/**
 * Reads a matrix: each of the file's sets is a row. `--set` keeps only one. With a shape, the
 * file's own names for its rows or columns decide their order.
 */
export function readMatrix(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
  shape: MatrixShape = {},
): CoefficientFile<Rows> {
  return read(source, options, warn, (contents, warnOfFile, whole) => {
    // A program may read MATLAB's sections without saying that it wants any.
    const isCascade =
      shape.isCascade ??
      (contents.format === 'MATLAB .fcf' &&
        !shape.rows &&
        !shape.columns &&
        feedbackIn(contents.variables) !== undefined);
    if (isCascade) {
      const sections = sectionsOf(whole, options, warnOfFile);
      return { values: sections, sets: sections, used: sections.flat() };
    }
    warnOfFactors(contents.variables, warnOfFile);
    const variables = counted(contents).filter(
      ({ standing }) => options.set !== undefined || !standing,
    );
    const sets = matrixOf(
      variables.length > 0 ? variables : counted(contents),
      shape,
      options,
      warnOfFile,
    );
    const index =
      options.set === undefined
        ? undefined
        : pickSet(
            contents,
            sets.map((values) => ({ values })),
            options.set,
            warnOfFile,
          );
    return { values: index === undefined ? sets : [at(sets, index)], sets, used: sets.flat() };
  });
}

/** Whether a file holds an IIR filter, by its names or by the look of its rows. */
export function holdsSections(source: ByteSource, options: CoefficientFileOptions): boolean {
  if (options.iir) return true;
  return read(
    source,
    options,
    () => undefined,
    (contents, _, whole) => {
      if (options.set !== undefined || options.variable !== undefined) {
        return { values: holdsSeveralFilters(whole), sets: [], used: [] };
      }
      const rows = allSets(contents, { ...options, layout: options.layout ?? 'rows' }).filter(
        ({ isIncidental }) => !isIncidental,
      );
      const isCmsis =
        contents.addsFeedback === true &&
        rows.some(({ name = '' }) => /biquad|iir|sos/i.test(name));
      const hasPostShift = contents.variables.some(({ name = '' }) => /post_?shift/i.test(name));
      const values =
        hasPostShift ||
        feedbackIn(contents.variables) !== undefined ||
        isCmsis ||
        (rows.length > 1 && looksLikeSections(rows));
      return { values, sets: [], used: [] };
    },
  ).values;
}

/** Reads a list of indices. Words are unsigned, and a table is read row by row unless `--set` picks. */
export function readIndices(
  source: ByteSource,
  given: CoefficientFileOptions,
  warn: Warn,
): CoefficientFile<readonly Coefficient[]> {
  const layout = given.layout ?? (given.set === undefined ? 'list' : undefined);
  const options = { ...given, layout, decimal: given.decimal ?? 'point', coeffUnsigned: true };
  const file = read(source, options, warn, (contents, warnOfFile) => {
    const sets = cutSets(allSets(contents, options), options);
    const values = valuesIn(at(sets, pickSet(contents, sets, options.set, warnOfFile)));
    if (
      layout === 'list' &&
      !counted(contents).every(isVector) &&
      new Set(values).size < values.length
    ) {
      warnOfFile('The table was read row by row, as one list. --set K picks one column or row.');
    }
    return { values, sets: sets.map((set) => set.values), used: [] };
  });
  return { ...file, quantising: {} };
}
