import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@tapwright/core';
import type { ByteSink } from '@tapwright/formats';
import { cacheFolder } from '@tapwright/synth/node';
import { DraftFile, sizeOfReplaced } from './draft-file.js';
import { openSource } from './file-source.js';

const CHUNK_BYTES = 1 << 20;
/** A larger file is known by its size and time, as hashing it would take as long as making it. */
const MOST_HASHED_BYTES = 4 << 20;
const STAMP = 'stamp';

function digestOf(path: string): string {
  const source = openSource(path);
  const hash = createHash('sha256');
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    hash.update(source.read(offset, CHUNK_BYTES));
  }
  return hash.digest('hex');
}

function stampOf(path: string): string {
  const { size, mtimeNs, ino } = statSync(path, { bigint: true });
  return [STAMP, size, mtimeNs, ino].join(' ');
}

function receiptPath(path: string): string {
  const key = createHash('sha256').update(realpathSync(path)).digest('hex');
  return join(cacheFolder(), 'written', key);
}

function isAsWritten(path: string): boolean {
  try {
    const receipt = readFileSync(receiptPath(path), 'utf8');
    return receipt === (receipt.startsWith(STAMP) ? stampOf(path) : digestOf(path));
  } catch {
    return false;
  }
}

/**
 * A file of samples or waveforms. These formats have no room for a signature, so a receipt in the
 * cache tells a later run that the file is Tapwright's own and may be replaced.
 */
export class ResultFile extends DraftFile {
  readonly #force: boolean;
  readonly #partners: ResultFile[] = [];

  constructor(path: string, force = false) {
    if (sizeOfReplaced(path) > 0 && !force && !isAsWritten(path)) {
      throw new InputError(
        `${path} would be replaced, but it is not as Tapwright wrote it. Choose another name, or use --force.`,
      );
    }
    super(path);
    this.#force = force;
  }

  /** Its own path, and those of the files beside it. */
  get paths(): string[] {
    return [this.path, ...this.#partners.map(({ path }) => path)];
  }

  beside(fileName: string): ByteSink {
    const partner = new ResultFile(join(dirname(this.path), fileName), this.#force);
    this.#partners.push(partner);
    return partner;
  }

  override discard(): void {
    for (const partner of this.#partners) partner.discard();
    super.discard();
  }

  override commit(): void {
    // Every byte is written before any file takes its name.
    for (const file of [this, ...this.#partners]) file.flush();
    for (const partner of this.#partners) partner.commit();
    super.commit();
    try {
      const receipt = receiptPath(this.path);
      mkdirSync(dirname(receipt), { recursive: true });
      const isLarge = statSync(this.path).size > MOST_HASHED_BYTES;
      writeFileSync(receipt, isLarge ? stampOf(this.path) : digestOf(this.path));
    } catch {
      // Without a receipt, the next run asks for --force.
    }
  }
}
