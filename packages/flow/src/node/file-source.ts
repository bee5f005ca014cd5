import { appendFileSync, closeSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@tapwright/core';
import type { ByteSource } from '@tapwright/formats';
import { attemptSpooling, openSpool, piecesOf } from './pipes.js';
import { attempt } from './system-errors.js';

/** Stands for standard input or output in place of a path. */
export const STANDARD_STREAM = '-';

function readAt(descriptor: number, size: number, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
  if (bytes.length === 0) return bytes;
  const count = readSync(descriptor, bytes, 0, bytes.length, offset);
  return count === bytes.length ? bytes : bytes.subarray(0, count);
}

/** Nobody closes a source, so only one file is kept open, and only while reads follow each other. */
let held: { readonly source: ByteSource; readonly descriptor: number } | undefined;
let isReleaseDue = false;

function release(): void {
  if (held) closeSync(held.descriptor);
  held = undefined;
}

function descriptorOf(source: ByteSource): number {
  if (held?.source === source) return held.descriptor;
  release();
  held = { source, descriptor: openSync(source.name, 'r') };
  if (!isReleaseDue) {
    isReleaseDue = true;
    queueMicrotask(() => {
      isReleaseDue = false;
      release();
    });
  }
  return held.descriptor;
}

function fileSource(path: string, size: number): ByteSource {
  const source: ByteSource = {
    name: path,
    size,
    read: (offset, length) =>
      attempt('read', path, () => {
        const bytes = readAt(descriptorOf(source), size, offset, length);
        // Windows cannot replace a file that is open.
        if (offset + length >= size) release();
        return bytes;
      }),
    beside: (fileName) => openSource(join(dirname(path), fileName)),
  };
  return source;
}

const spools = new FinalizationRegistry<number>(closeSync);

/** A pipe cannot be read twice, so it is copied to a temporary file. */
function spooledSource(name: string, pipe: number): ByteSource {
  const spool = openSpool();
  let size = 0;
  const read: ByteSource['read'] = (offset, length) =>
    attempt('read', name, () => readAt(spool, size, offset, length));
  spools.register(read, spool);
  attempt('read', name, () => {
    for (const piece of piecesOf(pipe)) {
      attemptSpooling(() => appendFileSync(spool, piece));
      size += piece.length;
    }
  });
  return { name, size, read };
}

/** A file or a named pipe, to read in pieces. */
export function openSource(path: string): ByteSource {
  const status = attempt('read', path, () => statSync(path));
  if (status.isFile()) return fileSource(path, status.size);
  if (!status.isFIFO()) {
    throw new InputError(`Cannot read ${path}: it is a folder or a device. Name a file.`);
  }
  const pipe = attempt('read', path, () => openSync(path, 'r'));
  try {
    return spooledSource(path, pipe);
  } finally {
    closeSync(pipe);
  }
}

let standardInput: ByteSource | undefined;

/** As `openSource`, but `-` is standard input, which has the same content each time. */
export function openInput(path: string): ByteSource {
  if (path !== STANDARD_STREAM) return openSource(path);
  return (standardInput ??= spooledSource('standard input', 0));
}
