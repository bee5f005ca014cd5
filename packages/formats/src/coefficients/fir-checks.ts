import { at, InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { feedbackIn } from '../sections/named.js';
import { isStable } from '../sections/polynomials.js';
import { isWhole } from '../text/numbers.js';
import { isVector } from '../variables/lists.js';
import type { Contents } from '../variables/types.js';
import { warnOfCounter, warnOfFactors, warnOfPlaces } from './doubts.js';
import type { CoefficientFileOptions } from './options.js';
import { choicesAmong, counted } from './sets.js';
import type { ValueSet } from './sets.js';

/** Rows of six with a0 = 1, as SciPy and MATLAB write sections. */
export function looksLikeSections(sets: readonly ValueSet[]): boolean {
  const rows = sets.map(({ values }) => values.map(Number));
  const isSection = (row: number[]): boolean =>
    row.length === 6 && row[3] === 1 && isStable(row) && !row.every(isWhole) && row[0] !== row[5];
  return rows.length > 0 && rows.every(isSection);
}

export function refuseFeedback(
  contents: Contents,
  sets: readonly ValueSet[],
  options: CoefficientFileOptions,
): void {
  if (options.iir)
    throw new InputError(
      '--iir is given, but FIR taps are wanted here. The kernel biquad builds an IIR filter.',
      'iir',
    );
  const isPicked = options.set !== undefined && sets.length > 1;
  const feedback = isPicked ? undefined : feedbackIn(contents.variables);
  if (feedback === undefined) return;
  throw new InputError(
    `The file has ${quoted(feedback)}, so it is an IIR filter. The kernel biquad builds it.` +
      (sets.length > 1
        ? ` If its lists are FIR filters after all, pick one: ${choicesAmong(sets)}.`
        : ''),
  );
}

export function warnOfReading(
  contents: Contents,
  picked: ValueSet,
  options: CoefficientFileOptions,
  warn: Warn,
): void {
  warnOfFactors(contents.variables, warn);
  for (const table of counted(contents)) {
    warnOfCounter(table, warn);
    const isInColumns = picked.name?.startsWith('column') ?? false;
    if (isInColumns) warnOfPlaces(table, 'columns', warn);
    const isMatrix =
      table.rowsAre === 'lines' &&
      table.name !== undefined &&
      table.rows.every(({ length }) => length === at(table.rows, 0).length);
    if (isMatrix && !isVector(table) && !options.layout && !options.sets) {
      warn(
        `The ${table.rows.length} lines of ${table.name} were read as one list. If each is a filter, use --layout rows.`,
      );
    }
  }
  if (
    looksLikeSections([picked]) ||
    (contents.addsFeedback &&
      picked.values.length % 5 === 0 &&
      /biquad|iir|sos/i.test(picked.name ?? ''))
  ) {
    warn(
      'The values were read as FIR taps, but they look like sections of an IIR filter, which the kernel biquad builds.',
    );
  }
}
