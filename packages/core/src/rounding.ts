import type { Format } from './range.js';

export const ROUNDINGS = [
  'floor',
  'half-up',
  'half-down',
  'half-away',
  'half-to-zero',
  'half-even',
  'half-odd',
] as const;
export type Rounding = (typeof ROUNDINGS)[number];

export const OVERFLOWS = ['saturate', 'wrap'] as const;
export type Overflow = (typeof OVERFLOWS)[number];

/** How an exact result becomes an output word: first rounded, then limited. */
export interface OutputRule {
  /** Low bits to remove. */
  readonly drop: number;
  readonly round: Rounding;
  /** The format to force the rounded value into. Without one, no high bit is lost. */
  readonly limit?: Format;
  readonly overflow: Overflow;
}
