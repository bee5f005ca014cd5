import { InputError } from '@tapwright/core';
import { SETTINGS_FILE_LIMITS } from '../limits.js';

const GIVE_XCI = 'let Vivado write the .xci and give that';

/** For what only running the script would tell. */
export function unreadable(line: number, cause: string): InputError {
  return new InputError(
    `Line ${line}: ${cause} A script is read, never run: write this out, or ${GIVE_XCI}.`,
  );
}

export function malformed(line: number, cause: string): InputError {
  return new InputError(`Line ${line}: ${cause} Correct the script, or ${GIVE_XCI}.`);
}

function beyondLimit(line: number, cause: string): InputError {
  return new InputError(
    `Line ${line}: ${cause} Give only the filter's part of the script, or ${GIVE_XCI}.`,
  );
}

export function requireShallow(level: number, line: number): void {
  const { nesting } = SETTINGS_FILE_LIMITS;
  if (level > nesting) {
    throw beyondLimit(line, `The script is nested more than ${nesting} levels deep.`);
  }
}

/** Bounds the work on a script, which calls can make far larger than its text. */
export class Budget {
  #steps = 0;

  spend(steps: number, line: number): void {
    const { tclSteps } = SETTINGS_FILE_LIMITS;
    this.#steps += steps;
    if (this.#steps > tclSteps) {
      throw beyondLimit(line, `The script takes more than ${tclSteps} steps to read.`);
    }
  }
}
