import { InputError } from '@tapwright/core';
import { sourceOf } from '@tapwright/formats';
import { expect } from 'vitest';
import { readInstances } from '../src/files/index.js';

export const read = (content, name = 'f.tcl') => readInstances(sourceOf(name, content));

/** An instance's settings as a record: text as it is, and the others as `{ computed }`. */
export const valuesOf = ({ settings }) =>
  Object.fromEntries([...settings].map(([key, { text, computed }]) => [key, text ?? { computed }]));

export function refusalOf(content, name = 'f.tcl') {
  try {
    read(content, name);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(error.message.startsWith(`${name}: `)).toBe(true);
    return error.message;
  }
  return expect.unreachable('The file was read.');
}
