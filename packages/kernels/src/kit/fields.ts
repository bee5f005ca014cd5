import { at, LIMITS, OVERFLOWS, quoted, ROUNDINGS } from '@tapwright/core';
import type { Coefficient } from '@tapwright/core';
import { z } from 'zod';

/** A finite number, a `bigint`, or either as text, which is how flags and JSON keep long ones exact. */
export const coefficient = z
  .custom<Coefficient | string>()
  .transform((value, context): Coefficient => {
    if (typeof value === 'bigint' || (typeof value === 'number' && Number.isFinite(value))) {
      return value;
    }
    if (typeof value === 'string' && /^-?\d+$/.test(value)) return BigInt(value);
    if (typeof value === 'string' && /^-?0x[\da-f]+$/i.test(value)) {
      return value.startsWith('-') ? -BigInt(value.slice(1)) : BigInt(value);
    }
    if (typeof value === 'string' && /\d/.test(value) && Number.isFinite(Number(value))) {
      return Number(value);
    }
    context.addIssue(`is ${quoted(String(value))}, but it must be a finite number.`);
    return z.NEVER;
  });

/** A list of coefficients within the stated limit. */
export const coefficientList = z.array(coefficient).superRefine(({ length }, context) => {
  if (length === 0) context.addIssue('is empty, but it needs at least one coefficient.');
  if (length > LIMITS.taps) {
    context.addIssue(
      `has ${length} coefficients, but the most is ${LIMITS.taps}. If these are several ` +
        'filters joined, pick one with --sets and --set.',
    );
  }
});

/** Equally long rows of coefficients, within that limit together. */
export const coefficientMatrix = z.array(coefficientList).superRefine((rows, context) => {
  const columns = rows[0]?.length ?? 0;
  const ragged = rows.findIndex((row) => row.length !== columns);
  if (rows.length === 0) {
    context.addIssue('is empty, but it needs at least one row.');
  } else if (ragged >= 0) {
    context.addIssue(
      `has ${columns} values in row 0 and ${at(rows, ragged).length} in row ${ragged}, but ` +
        'rows must be equally long. Fill the short ones with zeros.',
    );
  } else if (rows.length * columns > LIMITS.taps) {
    context.addIssue(
      `is ${rows.length} x ${columns}, but the most is ${LIMITS.taps} coefficients. ` +
        'Share the rows among several cores.',
    );
  }
});

export const inputFields = {
  width: z
    .int()
    .min(1)
    .max(LIMITS.width)
    .default(16)
    .meta({ description: 'The width of an input sample.', placeholder: 'BITS', input: 'width' }),
  unsigned: z
    .boolean()
    .default(false)
    .meta({ description: "Inputs are unsigned, not two's complement.", input: 'unsigned' }),
};

export const outputFields = {
  drop: z
    .int()
    .min(0)
    .default(0)
    .meta({ description: 'Low bits to remove from each result.', placeholder: 'BITS' }),
  round: z.enum(ROUNDINGS).default('half-even').describe('How --drop rounds.'),
  outWidth: z.int().min(1).max(256).optional().meta({
    description: 'The width of a result after --drop. By default, as wide as it can get.',
    placeholder: 'BITS',
  }),
  overflow: z
    .enum(OVERFLOWS)
    .default('saturate')
    .describe('What becomes of a result that does not fit --out-width.'),
};
