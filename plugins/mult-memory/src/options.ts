import { pipelineOption, rowSumOptions } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';

function chunkBits(least: number, most: number, description: string): z.ZodInt {
  return z.int().min(least).max(most).meta({ description, placeholder: 'BITS' });
}

const SERVED = 'The input bits that one table serves.';

const tableChunkBits = chunkBits(
  1,
  16,
  `${SERVED} By default, what a LUT holds. The whole width gives one direct table.`,
).optional();

export const tableOptions = rowSumOptions.extend({ chunkBits: tableChunkBits });

const omsFields = {
  chunkBits: chunkBits(2, 12, SERVED).default(4),
  zero: z
    .enum(['nor', 'word'])
    .default('nor')
    .describe(
      'How a product of zero is made: by NOR gates behind inverted words, or by one more word.',
    ),
};

export const omsOptions = rowSumOptions.extend(omsFields);

export const apcOptions = rowSumOptions.extend({ chunkBits: chunkBits(3, 12, SERVED).default(5) });

export const apcOmsOptions = apcOptions.extend({
  negation: z
    .enum(['carry-free', 'adder'])
    .default('carry-free')
    .describe('Odd words change sign by inverting all bits but one, or the next adder subtracts.'),
});

const filterOptions = z.object({
  pipeline: pipelineOption,
  inputRegister: z.boolean().default(true).describe('Registers the input, which drives every tap.'),
});

export const firTableOptions = filterOptions.extend({ chunkBits: tableChunkBits });

export const firOmsOptions = filterOptions.extend(omsFields);

function chunkList(operand: string): z.ZodOptional<z.ZodArray<z.ZodInt>> {
  return z
    .array(z.int())
    .optional()
    .meta({
      description: `The widths of the chunks of ${operand}, the lowest first.`,
      placeholder: 'BITS,...',
    });
}

export const oddmuxOptions = rowSumOptions.extend({
  chunkBits: chunkBits(
    1,
    6,
    'The width of every chunk. By default, 2, and for a on six-input LUTs 6.',
  ).optional(),
  aChunks: chunkList('a, which address the tables'),
  bChunks: chunkList('b, which steer the multiplexers'),
});

export const squaresOptions = rowSumOptions.extend({
  form: z
    .enum(['plain', 'split', 'quarter'])
    .default('plain')
    .describe(
      'One table of squares; that with its low bits in a smaller table; or quarter squares, which need no correction.',
    ),
  lowBits: chunkBits(
    1,
    16,
    'With split, the bits in the smaller table. By default, one more than half.',
  ).optional(),
});

export const counterOptions = rowSumOptions.extend({
  rows: z.int().min(2).max(16).default(2).meta({
    description: 'The rows of partial products that one table counts.',
    placeholder: 'P',
  }),
  columns: z.int().min(1).max(8).optional().meta({
    description: 'The columns that one table counts. By default, what a LUT holds.',
    placeholder: 'T',
  }),
  pack: z.boolean().default(true).describe('Counts that do not overlap share a row of the sum.'),
});

export type TableOptions = z.output<typeof tableOptions>;
export type OmsOptions = z.output<typeof omsOptions>;
export type ApcOptions = z.output<typeof apcOptions>;
export type ApcOmsOptions = z.output<typeof apcOmsOptions>;
export type FirTableOptions = z.output<typeof firTableOptions>;
export type FirOmsOptions = z.output<typeof firOmsOptions>;
export type OddmuxOptions = z.output<typeof oddmuxOptions>;
export type SquaresOptions = z.output<typeof squaresOptions>;
export type CounterOptions = z.output<typeof counterOptions>;
