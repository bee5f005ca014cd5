import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from './system-errors.js';

const PIECE_BYTES = 1 << 20;
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [0.05, 20];

/** Runs a step on a temporary file. */
export function attemptSpooling<Result>(step: () => Result): Result {
  return attempt('write', `a temporary file in ${tmpdir()} (TMPDIR)`, step);
}

/** Opens a temporary file. It loses its name at once, so no way of ending can leave it behind. */
export function openSpool(): number {
  const path = join(tmpdir(), `tapwright-${randomUUID()}`);
  return attemptSpooling(() => {
    const descriptor = openSync(path, 'wx+', 0o600);
    try {
      rmSync(path);
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
    return descriptor;
  });
}

/** Repeats a read or write until a pipe that does not block is ready. Gives 0 once it is closed. */
function whenReady(transfer: () => number): number {
  for (let wait = SHORTEST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      return transfer();
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (['EOF', 'EPIPE', 'ECONNRESET'].includes(code)) return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}

/** All that a descriptor gives, from `start` or else from where it is. Each piece replaces the last. */
export function* piecesOf(descriptor: number, start?: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(PIECE_BYTES);
  for (let total = 0; ;) {
    const position = start === undefined ? null : start + total;
    const count = whenReady(() => readSync(descriptor, buffer, 0, buffer.length, position));
    if (count === 0) return;
    total += count;
    yield buffer.subarray(0, count);
  }
}

/** Writes all of the bytes, and says whether anything is still listening. */
export function pour(descriptor: number, bytes: Uint8Array): boolean {
  for (let offset = 0; offset < bytes.length;) {
    const count = whenReady(() => writeSync(descriptor, bytes, offset));
    if (count === 0) return false;
    offset += count;
  }
  return true;
}
