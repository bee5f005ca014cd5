import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@tapwright/core';
import { cacheFolder } from '@tapwright/synth/node';
import { DraftFile, sizeOfReplaced } from './draft-file.js';
import { openSource } from './file-source.js';

const CHUNK_BYTES = 1 << 20;

function digestOf(path: string): string {
  const source = openSource(path);
  const hash = createHash('sha256');
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    hash.update(source.read(offset, CHUNK_BYTES));
  }
  return hash.digest('hex');
}

function receiptPath(path: string): string {
  const key = createHash('sha256').update(realpathSync(path)).digest('hex');
  return join(cacheFolder(), 'written', key);
}

function isAsWritten(path: string): boolean {
  try {
    return readFileSync(receiptPath(path), 'utf8') === digestOf(path);
  } catch {
    return false;
  }
}

/**
 * A file of samples or waveforms. These formats have no room for a signature, so a receipt in the
 * cache tells a later run that the file is Tapwright's own and may be replaced.
 */
export class ResultFile extends DraftFile {
  constructor(path: string, force = false) {
    if (sizeOfReplaced(path) > 0 && !force && !isAsWritten(path)) {
      throw new InputError(
        `${path} would be replaced, but it is not as Tapwright wrote it. Choose another name, or use --force.`,
      );
    }
    super(path);
  }

  override commit(): void {
    super.commit();
    try {
      const receipt = receiptPath(this.path);
      mkdirSync(dirname(receipt), { recursive: true });
      writeFileSync(receipt, digestOf(this.path));
    } catch {
      // Without a receipt, the next run asks for --force.
    }
  }
}
