import type { Value } from '../text/numbers.js';

/** A variable of a binary file. */
export interface StoredTable {
  readonly name?: string;
  /** What it is, if that is no list or table of real numbers: "a cell array", "complex". */
  readonly unusable?: string;
  /** How many values `rows` would give. */
  readonly count: number;
  rows(): Value[][];
}

export interface StoredTables {
  /** The name of the format, for the user. */
  readonly format: string;
  readonly tables: readonly StoredTable[];
  /** The fraction bits of integers, where the format has a full scale of 1. */
  readonly fraction?: number;
}
