import type { Pipelining } from '@tapwright/blocks/arithmetic';
import type { Target } from '@tapwright/core';
import { z } from 'zod';
import type { Paging } from './plan/types.js';

export const daOptions = z.object({
  coding: z
    .enum(['tc', 'obc'])
    .default('tc')
    .describe("Two's complement, or offset binary, which halves each table and adds XOR gates."),
  pivot: z
    .enum(['first', 'last'])
    .default('last')
    .describe('With obc, the tap of each group whose bit folds the table.'),
  polarity: z
    .int()
    .min(0)
    .max(1)
    .default(1)
    .describe('With obc, the value of the pivot bit for which words are stored.'),
  symmetry: z
    .enum(['auto', 'none', 'preadd', 'mirror'])
    .default('auto')
    .describe('How mirrored taps are used: added first, or as a second port on one table.'),
  preaddGrowth: z
    .boolean()
    .default(true)
    .describe('Pre-adders gain a bit. Without it, inputs must stay within half of full scale.'),
  groups: z
    .string()
    .default('search')
    .meta({
      description:
        'Which taps share a table: search, uniform (neighbours), or a list such as ' +
        '0-3/4,6@0:8/4,6@8: where @ picks bits of the coefficients.',
      placeholder: 'GROUPS',
    }),
  groupSize: z.int().min(1).optional().meta({
    description: "The most taps in a table. By default, what one of the target's LUTs holds.",
    placeholder: 'K',
  }),
  groupCount: z
    .int()
    .min(1)
    .optional()
    .describe(
      'Sizes the groups so that there are at most this many, unless --group-size is given.',
    ),
  slices: z.array(z.int().min(1).max(63)).optional().meta({
    description: 'Cuts the coefficients at these bits, with a table for each slice.',
    placeholder: 'BIT,...',
  }),
  table: z
    .enum(['rom', 'addsub'])
    .default('rom')
    .describe('Words are stored, or made on the spot by adders.'),
  order: z
    .enum(['lsb', 'msb'])
    .default('lsb')
    .describe('The end of the samples at which a serial core starts.'),
  accumulator: z
    .enum(['carry-propagate', 'carry-save'])
    .default('carry-propagate')
    .describe("A serial core's accumulator."),
  carryBits: z.int().min(1).default(4).meta({
    description: 'With carry-save, the bits that a carry ripples through in one clock.',
    placeholder: 'BITS',
  }),
  tree: z
    .enum(['auto', 'binary', 'ternary', 'systolic'])
    .default('auto')
    .describe(
      'How table outputs are added: in a tree, or along chains of table, adder, register. ' +
        "auto takes chains where a table fits into its adder's LUTs.",
    ),
  chain: z
    .int()
    .min(1)
    .max(64)
    .default(8)
    .describe('With systolic, the most cells in a chain. A tree joins several chains.'),
  pipeline: z
    .enum(['full', 'half', 'tables', 'none'])
    .default('full')
    .describe(
      'Trades registers for logic depth: one behind every table and adder, every table and ' +
        'second adder, only the tables, or none.',
    ),
});

export type DaOptions = z.output<typeof daOptions>;

/** The options with `--tree auto` decided. */
export function forTarget(options: DaOptions, target: Target, paging?: Paging): DaOptions {
  if (options.tree !== 'auto') return options;
  if (paging) return { ...options, tree: 'binary' };
  const sizesAreFree = options.groups === 'search' && !options.groupSize && !options.groupCount;
  const chained = sizesAreFree && options.pipeline === 'full' && canShareLuts(options, target);
  return { ...options, tree: chained ? 'systolic' : 'binary' };
}

/** Whether a systolic cell's table and its adder can become one LUT for each bit. */
export function canShareLuts({ coding, table, symmetry }: DaOptions, target: Target): boolean {
  return (
    target.subtractorTableInputs > 0 && coding === 'tc' && table === 'rom' && symmetry !== 'mirror'
  );
}

export function adderPipelining({ pipeline }: DaOptions): Pipelining {
  return pipeline === 'tables' ? 'none' : pipeline;
}
