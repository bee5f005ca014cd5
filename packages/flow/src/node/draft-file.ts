import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@tapwright/core';
import type { ByteSink } from '@tapwright/formats';
import { BufferedFile } from './buffered-file.js';
import { attempt } from './system-errors.js';

const unfinished = new Set<DraftFile>();

/** Removes every draft that has not been committed. Call it when the process is told to stop. */
export function discardDrafts(): void {
  for (const draft of [...unfinished].reverse()) draft.discard();
}

/** The size of the file that a path names, 0 if there is none. Anything but a file is refused. */
export function sizeOfReplaced(path: string): number {
  const status = attempt('write', path, () => statSync(path, { throwIfNoEntry: false }));
  if (!status || status.isFile()) return status?.size ?? 0;
  throw new InputError(`Cannot write ${path}: it is a folder or a device. Name a file.`);
}

/** A file that is written under a passing name, and takes its real one whole or not at all. */
export class DraftFile implements ByteSink {
  readonly path: string;
  readonly #destination: string;
  readonly #draft: string;
  readonly #createdFolder: string | undefined;
  #file: BufferedFile | undefined;

  constructor(path: string) {
    this.path = path;
    // Writing goes through a link, not over it.
    this.#destination = existsSync(path) ? realpathSync(path) : resolve(path);
    const folder = dirname(this.#destination);
    this.#draft = join(folder, `.tapwright-${randomUUID()}`);
    this.#createdFolder = this.#attempt(() => mkdirSync(folder, { recursive: true }));
    unfinished.add(this);
    this.#file = new BufferedFile(this.#attempt(() => openSync(this.#draft, 'wx')));
  }

  append(content: Uint8Array | string): void {
    this.#attempt(() => (this.#file as BufferedFile).append(content));
  }

  rewriteStart(bytes: Uint8Array): void {
    this.#attempt(() => (this.#file as BufferedFile).rewriteStart(bytes));
  }

  commit(): void {
    this.flush();
    this.#close();
    this.#attempt(() => renameSync(this.#draft, this.#destination));
    unfinished.delete(this);
  }

  /** Leaves no trace, not even the folders that were made. After `commit`, it does nothing. */
  discard(): void {
    if (!unfinished.delete(this)) return;
    this.#close();
    rmSync(this.#draft, { force: true });
    if (this.#createdFolder === undefined) return;
    try {
      for (
        let folder = dirname(this.#draft);
        folder.startsWith(this.#createdFolder);
        folder = dirname(folder)
      ) {
        rmdirSync(folder);
      }
    } catch {
      // Something else is in the folder by now, so it stays.
    }
  }

  protected flush(): void {
    this.#attempt(() => this.#file?.flush());
  }

  #close(): void {
    if (this.#file) closeSync(this.#file.descriptor);
    this.#file = undefined;
  }

  #attempt<Result>(step: () => Result): Result {
    return attempt('write', this.path, step);
  }
}

/** Writes all of some files or none, whatever is there, and returns their paths. */
export function writeFiles(
  folder: string,
  files: Readonly<Record<string, Uint8Array | string>>,
): string[] {
  const drafts: DraftFile[] = [];
  try {
    for (const [file, text] of Object.entries(files)) {
      const draft = new DraftFile(join(folder, file));
      drafts.push(draft);
      draft.append(text);
    }
    for (const draft of drafts) draft.commit();
    return drafts.map(({ path }) => path);
  } finally {
    for (const draft of drafts.toReversed()) draft.discard();
  }
}
