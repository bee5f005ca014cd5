import { existsSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { InputError } from '@tapwright/core';
import { typedList } from '@tapwright/flow';
import { openInput, openSource } from '@tapwright/flow/node';
import type { ByteSource } from '@tapwright/formats';

/** A path as it is from the present folder, given where it starts. */
export function within(folder: string, path: string): string {
  return isAbsolute(path) || folder === '.' ? path : join(folder, path);
}

let samplesTakeStandardInput = false;
/** A pipe gives its content only once, but may be looked at again. */
const pipes = new Map<string, ByteSource>();

/** A file of samples, or `-`. */
export function sampleSource(path: string): ByteSource {
  samplesTakeStandardInput ||= path === '-';
  return openInput(path);
}

/** A file, looked for in `folder`, or `-`, or else numbers typed in its place. */
export function coefficientSource(argument: string, folder = '.'): ByteSource {
  if (argument === '-') {
    if (!samplesTakeStandardInput) return openInput(argument);
    throw new InputError(
      'Both the samples and the coefficients are "-", but standard input holds only one of them. Name a file for the other.',
    );
  }
  const path = within(folder, argument);
  const known = pipes.get(path) ?? (existsSync(path) ? undefined : typedList(argument));
  if (known) return known;
  const source = openSource(path);
  if (statSync(path).isFIFO()) pipes.set(path, source);
  return source;
}
