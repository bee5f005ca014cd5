import { InputError } from '@tapwright/core';
import type { Coefficient, Quantising } from '@tapwright/core';
import { isWhole } from '../text/numbers.js';
import type { Contents } from '../variables/types.js';
import type { CoefficientFileOptions } from './options.js';

/** A file's width applies to real values only, and its binary point only with that width. */
export function quantisingOf(
  values: readonly Coefficient[],
  { stated = {} }: Contents,
  given: CoefficientFileOptions,
): Quantising {
  const hasReals = !values.every(isWhole);
  const isRescaled = hasReals && given.coeffWidth !== undefined;
  const width = given.coeffWidth ?? (hasReals ? stated.coeffWidth : undefined);
  return {
    coeffWidth: given.coeffUnsigned ? signedWidthFor(values, given.coeffWidth) : width,
    coeffFrac: given.coeffFrac ?? (isRescaled ? undefined : stated.coeffFrac),
  };
}

/** Kernels count a sign bit, which for unsigned values is always 0. */
function signedWidthFor(
  values: readonly Coefficient[],
  width: number | undefined,
): number | undefined {
  const misfit = values.find(
    (value) => value < 0 || (isWhole(value) && value >= 2 ** (width ?? Infinity)),
  );
  if (misfit === undefined) return width === undefined ? undefined : width + 1;
  const rule =
    misfit < 0 ? '--coeff-unsigned is given. Leave it out' : `--coeff-width is ${width}. Raise it`;
  throw new InputError(`There is a coefficient of ${misfit}, but ${rule}.`, 'coeffUnsigned');
}
