/** Of a frame. One of a signal has a height of 1. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** How the bands of a wavelet transform share one stream. */
export interface Subbands {
  readonly levels: number;
  readonly dimensions: 1 | 2;
  /** The tag of each beat from reset on, without end. Within a band, words are in raster order. */
  tags(): Iterator<number, never>;
  /** Set if the bands of a periodic frame start at another index than 0, and wrap around. */
  firstIndex?(level: number): number;
  /** Set if result i of a level has its newest sample at `2i + lead`, unlike in PyWavelets. */
  readonly lead?: number;
  /** Set if the high-pass filter has the opposite sign to that of PyWavelets. */
  readonly isHighNegated?: boolean;
}

/** How the bands of a dual-tree transform share one stream. A beat has all the orientations of one cell, or its low words. */
export interface Pyramid {
  /** For each level, its cells along each axis, the outermost first. */
  readonly cells: readonly (readonly number[])[];
  /** Set if each orientation is one lane, not a real and an imaginary one. */
  readonly isReal: boolean;
  /** The tag of each beat of a frame. Within a band, cells are in raster order. */
  tags(): Iterable<number>;
}

export const BAND_TAG_BITS = 6;

/** Level 1 is the finest. Bit 0 of the band is set if it is high along x, and bit 1 if along y. */
export function bandTag(level: number, band: number): number {
  return 4 * level + band;
}

export function bandOfTag(tag: number): { level: number; band: number } {
  return { level: tag >> 2, band: tag & 3 };
}

/** The size of one band of a frame. */
export function bandSize(frame: Size, level: number, band: number): Size {
  const side = (length: number, isHigh: number): number =>
    Math.floor((Math.ceil(length / 2 ** (level - 1)) + 1 - isHigh) / 2);
  return { width: side(frame.width, band & 1), height: side(frame.height, band >> 1) };
}
