import type { InputError, Quantising, Warn } from '@tapwright/core';
import type { DecimalMark } from '../text/dialect.js';
import type { Value } from '../text/numbers.js';
import type { Cell } from '../text/table.js';
import type { WordKind, WordRule } from '../text/words.js';

/** Numbers that belong together in a file: a scalar, a list or a table. A list is one row. */
export interface Variable {
  readonly name?: string;
  readonly line?: number;
  readonly rows: readonly (readonly Cell[])[];
  /** The line of each row, in a table. */
  readonly rowLines?: readonly number[];
  readonly rowNames?: readonly (string | undefined)[];
  readonly columnNames?: readonly string[];
  /** Set if the column names are from a comment, which may be about anything else. */
  readonly areNamesLoose?: boolean;
  /** `rows`: each is a list of its own. `lines`: they may be one list that goes on from line to line. */
  readonly rowsAre?: 'rows' | 'lines';
  readonly isScalar?: boolean;
  /** The index of its first value, if it was written value by value, as `a1`, `a2`. */
  readonly firstIndex?: number;
  /** `aside`: no filter, such as a length in C. `incidental`: one only if the user picks it. */
  readonly standing?: 'aside' | 'incidental';
  /** The fraction bits that its type has, such as `q15_t`. */
  readonly fraction?: number;
  /** Why it cannot be used. It then has no rows. */
  readonly fault?: InputError;
}

/** What each format's reader finds. */
export interface Contents {
  /** The name of the format, for the user. */
  readonly format: string;
  readonly variables: readonly Variable[];
  /** Set if the format has a first set that is a fair default. */
  readonly firstByDefault?: boolean;
  /** The width and binary point that the file states. */
  readonly stated?: Quantising;
  /** Set if the file is for a tool that adds a1 and a2 where SciPy subtracts them. */
  readonly addsFeedback?: boolean;
  /** Set if its lists are fixed-point words with different binary points. */
  readonly hasMixedPoints?: boolean;
}

/** How the user says that a file is to be read. */
export interface ReadingRules {
  readonly decimal?: DecimalMark;
  readonly words?: WordKind;
  /** The name of the only variable that matters. */
  readonly variable?: string;
  /** The flag that picks one, for advice. */
  readonly variableFlag: string;
  readonly wordRule: WordRule;
  readonly warn: Warn;
}

/** What each text format's reader is given. */
export interface Reading extends ReadingRules {
  readonly text: string;
  readonly extension: string;
}

export function listVariable(values: readonly Value[], name?: string): Variable {
  return { name, rows: [values] };
}

export function scalarVariable(name: string, value: Value, line?: number): Variable {
  return { name, line, rows: [[value]], isScalar: true };
}

export function valuesOf({ rows, fault }: Variable): Value[] {
  if (fault) throw fault;
  return rows.flat().filter((cell) => cell !== undefined);
}
