import { InputError } from '@tapwright/core';

/** A file that is read in pieces, so that its size does not matter. */
export interface ByteSource {
  /** Its extension hints at the format, and messages quote it. */
  readonly name: string;
  readonly size: number;
  /** Up to `length` bytes: fewer only at the end of the file. */
  read(offset: number, length: number): Uint8Array;
  /** Opens another file of the same folder by its plain name, for formats of two files. */
  beside?(fileName: string): ByteSource;
}

export function sourceOf(name: string, content: Uint8Array | string): ByteSource {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return {
    name,
    size: bytes.length,
    read: (offset, length) => bytes.subarray(offset, offset + length),
  };
}

/** A run of a file's bytes, as a file of its own. */
export function partOf(source: ByteSource, start: number, size: number): ByteSource {
  return {
    name: source.name,
    size,
    read: (offset, length) =>
      source.read(start + offset, Math.max(0, Math.min(length, size - offset))),
  };
}

/** In lower case, without the dot. */
export function extensionOf(name: string): string {
  return /\.(\w+|sigmf-\w+)$/i.exec(name)?.[1]?.toLowerCase() ?? '';
}

/** Bytes as text, one character each, for comparing with magic numbers. */
export function latin1(source: ByteSource, offset: number, length: number): string {
  return String.fromCharCode(...source.read(offset, length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The same error, with the file's name in front. Other errors pass unchanged. */
export function naming(source: ByteSource, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(
    error.problems.map((problem) => ({
      ...problem,
      message: `${source.name}: ${problem.message}`,
    })),
  );
}

export function requireSize(source: ByteSource, mostBytes: number, advice: string): void {
  if (source.size <= mostBytes) return;
  throw new InputError(
    `The file has ${source.size} bytes, but the most is ${mostBytes / 2 ** 20} MB. ${advice}`,
  );
}
