import { flagOf, InputError } from '@tapwright/core';
import type { Architecture, Values } from '@tapwright/core';
import { listParameterOf, readList } from '@tapwright/flow';
import { coefficientFileOptions } from '@tapwright/formats';
import { coefficientSource } from './coefficient-input.js';
import { warn } from './terminal.js';

/** Replaces a coefficient file's name, and the flags on how to read it, by what it holds. */
export function withFileRead(architecture: Architecture, values: Values, folder: string): Values {
  const parameter = listParameterOf(architecture.kernel);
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
  return { ...rest, ...readList(parameter, coefficientSource(argument, folder), values, warn) };
}
