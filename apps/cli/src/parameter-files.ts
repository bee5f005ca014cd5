import { describeParameters, flagOf, InputError } from '@tapwright/core';
import type { Architecture, FileKind, Values } from '@tapwright/core';
import {
  coefficientFileOptions,
  readCoefficients,
  readIndices,
  readMatrix,
} from '@tapwright/formats';
import { coefficientSource, readingOptions } from './coefficient-input.js';
import { warn } from './terminal.js';

const READERS = { coefficients: readCoefficients, matrix: readMatrix, indices: readIndices };

export function fileParameter({
  kernel,
}: Architecture): { key: string; kind: FileKind } | undefined {
  const found = describeParameters(kernel.parameters).find(({ type }) => type in READERS);
  return found && { key: found.key, kind: found.type as FileKind };
}

/** Replaces a coefficient file's name, and the flags on how to read it, by what it holds. */
export function withFileRead(architecture: Architecture, values: Values, folder: string): Values {
  const parameter = fileParameter(architecture);
  if (!parameter) return values;
  const isFileOption = (key: string): boolean => key in coefficientFileOptions.shape;
  const rest = Object.fromEntries(Object.entries(values).filter(([key]) => !isFileOption(key)));
  const argument = values[parameter.key];
  if (typeof argument !== 'string') {
    // `--decimal` also applies to sample files.
    const idle = Object.keys(values).find((key) => isFileOption(key) && key !== 'decimal');
    if (idle === undefined) return rest;
    throw new InputError(
      `${flagOf(idle)} says how to read a file. Name one with ${flagOf(parameter.key)}.`,
    );
  }

  const options = readingOptions(values);
  const file = READERS[parameter.kind](coefficientSource(argument, folder), options, warn);
  return { ...rest, ...file.quantising, [parameter.key]: file.values };
}
