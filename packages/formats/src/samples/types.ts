import type { Format, Warn } from '@tapwright/core';
import type { DecimalMark } from '../text/dialect.js';
import type { Value } from '../text/numbers.js';
import type { WordKind } from '../text/words.js';

/** A sample file that is being read. */
export interface Samples {
  readonly format: 'text' | 'JSON' | 'NumPy' | 'WAV' | 'picture' | 'raw' | 'MATLAB';
  /** The values in each row: a table's columns, or a sound's channels. */
  readonly columns: number;
  /** Set if each pair of columns is the real and the imaginary part of one signal. */
  readonly isComplex?: boolean;
  /** What the file calls its columns. */
  readonly columnNames?: readonly string[];
  /** Set if the file says at its start how many rows it has. */
  readonly rows?: number;
  /** Set for a volume, whose frames lie one below the other. */
  readonly planes?: number;
  /** Set for floating-point sound, in which 1.0 is full scale. */
  readonly isFullScaleOne?: boolean;
  readonly sampleRate?: number;
  /** Set if each block is one row of a table, and rows may differ in length. */
  readonly blocksAreRows?: boolean;
  /** Whole rows, one after the other, a few thousand values at a time. Iterate it once. */
  readonly blocks: Iterable<readonly Value[]>;
}

export interface SampleOptions {
  readonly decimal?: DecimalMark;
  /** Stands for the extension of the file's name, without the dot. */
  readonly format?: string;
  /** Picks a variable, or a column, by its name. */
  readonly variable?: string;
  /** What the core takes, which settles the width and the sign of words that state neither. */
  readonly lane?: Format;
  /** How many values the core takes side by side. */
  readonly lanes?: number;
  /** The only column that will be used. The others may then come out as zeros. */
  readonly column?: number;
  /** How bare words are written. */
  readonly words?: WordKind;
  /** Set if `words` is meant for another file, and so holds only if this one looks like words too. */
  readonly areWordsInDoubt?: boolean;
  /** Keeps the rows of a table apart, as frames. A single row or column is still one list. */
  readonly keepRows?: boolean;
  /** Allows an array of three dimensions. */
  readonly mayBeVolume?: boolean;
}

export const BLOCK_VALUES = 1 << 11;

/** Where a file is written. */
export interface ByteSink {
  append(content: Uint8Array | string): void;
  /** Replaces the start of the file, once a header's sizes are known. */
  rewriteStart(bytes: Uint8Array): void;
  /** Starts another file in the same folder, which is kept only if this one is. */
  beside?(fileName: string): ByteSink;
}

/** What will be written. */
export interface SampleLayout extends Format {
  /** Without it, each `write` is one row, of any length that the format allows. */
  readonly columns?: number;
  /** Whether JSON lists each row as a list of its own, instead of interleaving. */
  readonly nested: boolean;
  readonly sampleRate?: number;
  /** Set if the values are numbers with fractions. Otherwise they are integers. */
  readonly isReal?: boolean;
  /** Keeps integers as they are in raw floats, in which full scale would otherwise be 1.0. */
  readonly isUnscaled?: boolean;
  /** Set if the rows are those of an image. */
  readonly isImage?: boolean;
  /** Set if each pair of columns is the real and the imaginary part of one signal. */
  readonly isComplex?: boolean;
  /** Stands for the extension of the file's name, without the dot. */
  readonly format?: string;
  readonly warn?: Warn;
}

export interface SampleWriter {
  /** Whole rows, one after the other. */
  write(values: readonly Value[]): void;
  finish(): void;
}
