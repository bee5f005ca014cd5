import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '@tapwright/core';
import { sourceOf } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { attempt } from './system-errors.js';

/** A file to read in pieces. A pipe is read whole, as it cannot be read twice. */
export function openSource(path: string): ByteSource {
  const status = attempt('read', path, () => statSync(path));
  if (status.isFIFO())
    return sourceOf(
      path,
      attempt('read', path, () => readFileSync(path)),
    );
  if (!status.isFile()) {
    throw new InputError(`Cannot read ${path}: it is a folder or a device. Name a file.`);
  }
  const { size } = status;
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
    const file = openSync(path, 'r');
    try {
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, offset));
    } finally {
      closeSync(file);
    }
  };
  return {
    name: path,
    size,
    read: (offset, length) => attempt('read', path, () => read(offset, length)),
  };
}
