import type { Quantising, Warn } from '@tapwright/core';
import { z } from 'zod';
import type { Value } from '../text/numbers.js';

const decimalOption = z
  .enum(['point', 'comma'])
  .optional()
  .describe('The decimal mark in text and CSV, where the file leaves it open.');

/** Settles what a coefficient file leaves open. A message names the one that is needed. */
export const coefficientFileOptions = z.object({
  set: z
    .int()
    .min(0)
    .optional()
    .meta({ description: 'Picks among several filters in the file, from 0.', placeholder: 'K' }),
  sets: z
    .int()
    .min(1)
    .optional()
    .describe('Cuts a list into this many filters, or rows, of equal length.'),
  layout: z
    .enum(['rows', 'columns', 'list'])
    .optional()
    .describe('In a table: each row is a filter, each column is, or all is one list.'),
  skip: z.int().min(0).optional().describe('Leaves out this many leading values, such as a count.'),
  words: z
    .enum(['decimal', 'hex', 'binary', 'float'])
    .optional()
    .describe(
      "How bare words are written. hex and binary are two's complement, float is IEEE 754.",
    ),
  decimal: decimalOption,
});

export type CoefficientFileOptions = z.output<typeof coefficientFileOptions> & Quantising;

/** What each format's reader is given. */
export interface Reading {
  readonly text: string;
  readonly options: CoefficientFileOptions;
  /** Set if words have no sign bit, so that their width does not matter. */
  readonly isUnsigned: boolean;
  /** Set if the sets may be the second-order sections of an IIR filter. */
  readonly takesSections?: boolean;
  readonly warn: Warn;
}

/** What each format's reader finds. */
export interface Contents {
  /** The name of the format, for the user. */
  readonly format: string;
  readonly sets: readonly (readonly Value[])[];
  /** What the file calls its sets. */
  readonly setNames?: readonly string[];
  /** Set if a table of several rows and columns was joined into one list. */
  readonly wasTable?: boolean;
  /** Set if the format has a first set that is a fair default. */
  readonly firstByDefault?: boolean;
  /** More ways out for the message that asks which set is meant. */
  readonly otherReadings?: string;
  /** The width and binary point that the file states. */
  readonly stated?: Quantising;
}
