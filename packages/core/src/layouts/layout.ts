import type { Stream } from '../streams.js';

/** Real numbers in row-major order, as NumPy holds them. */
export interface ShapedArray {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** An array, or a list of them to any depth. */
export type ArrayTree = ShapedArray | readonly ArrayTree[];

/** Some consecutive values of an array. */
export interface Span {
  readonly array: ShapedArray;
  readonly start: number;
  readonly length: number;
}

/** Where the lanes of one beat lie. A lane without an index carries nothing. */
export interface BeatPlace {
  readonly array: ShapedArray;
  readonly indices: readonly (number | undefined)[];
}

/** The arrays of one frame, all zero at first, and how its beats and files lie in them. */
export interface LaidOutFrame {
  /** By their keys in a JSON file. */
  readonly arrays: Readonly<Record<string, ArrayTree>>;
  /** For each beat in turn. */
  places(): Iterable<BeatPlace>;
  /** The rows of one table that holds all the arrays, if the layout has a `table`. */
  rows?(): Iterable<readonly Span[]>;
  /** Rows of grey values from 0 to 255, if the layout has a `picture`. */
  draw?(): Iterable<readonly number[]>;
}

/** How the beats of a stream become named arrays in files, and back. Values are real: words over 2^fraction. */
export interface Layout {
  /** What one of the arrays is called in messages, such as "band". */
  readonly noun: string;
  /** The way out if a file has other shapes, as a sentence. */
  readonly advice: string;
  /** Set if frames also go into CSV, text and .npy, with this many columns. */
  readonly table?: { readonly columns: number };
  /** Set if frames can be drawn, this wide. */
  readonly picture?: { readonly columns: number };
  /** An endless stream is one frame, of as many beats as there are. */
  frame(beats: number): LaidOutFrame;
}

/** It is given the stream, so that it follows what a design changes in that. */
export type LayoutOf = (stream: Stream) => Layout;

export function zeros(shape: readonly number[]): ShapedArray {
  return { shape, values: new Float64Array(shape.reduce((all, side) => all * side, 1)) };
}

export const WHITE = 255;
