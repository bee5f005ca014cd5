import type { Quantising } from '@tapwright/core';
import { z } from 'zod';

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
  variable: z.string().optional().meta({
    description: 'Picks a variable or a column of the file by its name.',
    placeholder: 'NAME',
  }),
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
  coeffUnsigned: z
    .boolean()
    .optional()
    .describe('The coefficients have no sign, and --coeff-width counts no sign bit.'),
  iir: z
    .enum(['sos', 'cmsis', 'ba'])
    .optional()
    .describe(
      'How an IIR filter is written: as sections whose a1 and a2 are subtracted (sos) or added (cmsis), or as the lists b and a (ba).',
    ),
  decimal: z
    .enum(['point', 'comma'])
    .optional()
    .describe('The decimal mark in text and CSV, where the file leaves it open.'),
});

export type CoefficientFileOptions = z.output<typeof coefficientFileOptions> & Quantising;
