import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { parseParameters, quantisingParameters } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { coefficientFileOptions, sourceOf } from '@tapwright/formats';
import type { ByteSource, CoefficientFileOptions } from '@tapwright/formats';
import { openSource } from '@tapwright/flow/node';

const TYPED_LIST = /^[[\s]*[+-]?\.?\d[\d\s,;/.e+[\]-]*$/i;

/** A file, looked for in `folder`, or else numbers typed in its place, with `/` between rows. */
export function coefficientSource(argument: string, folder = '.'): ByteSource {
  const path = isAbsolute(argument) || folder === '.' ? argument : join(folder, argument);
  if (existsSync(path) || !TYPED_LIST.test(argument)) return openSource(path);
  // In brackets, a comma can only separate.
  const rows = argument.includes('[') ? argument : `[${argument.replaceAll('/', ';')}]`;
  return sourceOf('the list', rows);
}

export function readingOptions(values: Values): CoefficientFileOptions {
  return parseParameters(coefficientFileOptions.extend(quantisingParameters.shape), values);
}
