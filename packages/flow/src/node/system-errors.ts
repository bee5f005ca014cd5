import { InputError } from '@tapwright/core';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path',
  EACCES: 'permission is denied. Change the permissions or the path',
  EPERM: 'permission is denied. Change the permissions or the path',
  EROFS: 'the file system is read-only. Choose another path',
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'a part of the path is a file, not a folder. Choose another path',
  EEXIST: 'a part of the path is a file, not a folder. Choose another path',
  ENOSPC: 'the disk is full. Free some space',
  ENAMETOOLONG: 'the name is too long. Shorten it',
};

/** Runs a step on a file, and reports the system's refusal as bad input. */
export function attempt<Result>(verb: 'read' | 'write', path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? `the system says ${code}`}.`);
  }
}
