import { closeSync } from 'node:fs';
import type { ByteSink } from '@tapwright/formats';
import { BufferedFile } from './buffered-file.js';
import { STANDARD_STREAM } from './file-source.js';
import { attemptSpooling, openSpool, piecesOf, pour } from './pipes.js';
import { ResultFile } from './result-file.js';
import { attempt } from './system-errors.js';

/** A result that reaches its place whole, or not at all. */
export interface PendingResult extends ByteSink {
  /** The files that it makes: none for standard output, and two for some formats. */
  readonly paths: readonly string[];
  commit(): void;
  /** After `commit`, it does nothing. */
  discard(): void;
}

/** Holds everything back in a temporary file, as a pipe can take nothing back. */
class StandardOutput implements PendingResult {
  readonly paths = [];
  readonly #spool = new BufferedFile(openSpool());
  #isOpen = true;

  append(content: Uint8Array | string): void {
    attemptSpooling(() => this.#spool.append(content));
  }

  rewriteStart(bytes: Uint8Array): void {
    attemptSpooling(() => this.#spool.rewriteStart(bytes));
  }

  commit(): void {
    attemptSpooling(() => this.#spool.flush());
    attempt('write', 'standard output', () => {
      // A reader such as `head` may stop listening early.
      for (const piece of piecesOf(this.#spool.descriptor, 0)) if (!pour(1, piece)) return;
    });
    this.discard();
  }

  discard(): void {
    if (this.#isOpen) closeSync(this.#spool.descriptor);
    this.#isOpen = false;
  }
}

/** A result for a path, or for `-`. Only `force` replaces a file that Tapwright did not write. */
export function openResult(path: string, force = false): PendingResult {
  return path === STANDARD_STREAM ? new StandardOutput() : new ResultFile(path, force);
}
