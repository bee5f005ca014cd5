import { pipelineOption } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';

export const arithmeticOptions = z.object({
  multiplier: z
    .enum(['dsp', 'shift-add'])
    .optional()
    .describe(
      'Multipliers that synthesis infers, or adders. By default, dsp where the target has such blocks.',
    ),
  pipeline: pipelineOption,
});

export type ArithmeticOptions = z.output<typeof arithmeticOptions>;

export const processorOptions = z.object({
  twoTap: z
    .boolean()
    .default(false)
    .describe('Adds a pre-adder, so that one instruction does two equal taps and rounds once.'),
});

export const stripOptions = arithmeticOptions.extend({
  parallel: z
    .int()
    .min(1)
    .max(16)
    .default(1)
    .describe('Row processors, and as many column processors.'),
  operations: z
    .int()
    .min(1)
    .max(256)
    .optional()
    .describe(
      'The pairs of pixels across a strip, a multiple of --parallel. By default, the least from 3 up, or from 1 for the other scans.',
    ),
  scan: z
    .enum(['strip', 'overlap', 'nonoverlap'])
    .default('strip')
    .describe(
      'Strips share a column, which is read twice. The baselines read it for every pair, or keep it in a buffer.',
    ),
  memory: z
    .enum(['inside', 'port'])
    .default('inside')
    .describe(
      'A frame store in the core, which then takes plain streams, or a port to a memory of yours.',
    ),
});

export type StripOptions = z.output<typeof stripOptions>;
