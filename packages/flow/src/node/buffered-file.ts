import { appendFileSync, writeSync } from 'node:fs';

const BUFFER_BYTES = 1 << 18;
const MOST_BYTES_PER_CHARACTER = 3;

/** Gathers small pieces for an open file, so that they share a call to the system. */
export class BufferedFile {
  readonly descriptor: number;
  #buffer: Buffer | undefined;
  #filled = 0;
  #isStarted = false;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  append(content: Uint8Array | string): void {
    const isText = typeof content === 'string';
    const most = content.length * (isText ? MOST_BYTES_PER_CHARACTER : 1);
    if (this.#filled + most > BUFFER_BYTES) this.flush();
    // A file that comes in one piece needs no buffer, and learns at once if the disk is full.
    if (most > BUFFER_BYTES || !this.#isStarted) {
      this.#isStarted = true;
      appendFileSync(this.descriptor, content);
      return;
    }
    this.#buffer ??= Buffer.allocUnsafe(BUFFER_BYTES);
    if (isText) {
      this.#filled += this.#buffer.write(content, this.#filled);
    } else {
      this.#buffer.set(content, this.#filled);
      this.#filled += content.length;
    }
  }

  rewriteStart(bytes: Uint8Array): void {
    this.flush();
    writeSync(this.descriptor, bytes, 0, bytes.length, 0);
  }

  flush(): void {
    if (!this.#buffer || this.#filled === 0) return;
    appendFileSync(this.descriptor, this.#buffer.subarray(0, this.#filled));
    this.#filled = 0;
  }
}
