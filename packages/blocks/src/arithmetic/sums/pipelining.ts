import { z } from 'zod';

/** The `--pipeline` option, for every architecture that is made of sums. */
export const pipelineOption = z
  .enum(['full', 'half', 'none'])
  .default('full')
  .describe('Trades registers for logic depth: one behind every adder, every second, or none.');

export type Pipelining = z.output<typeof pipelineOption>;

/** How many adders a value may pass between two registers. */
export const ADDERS_PER_STAGE: Readonly<Record<Pipelining, number>> = {
  full: 1,
  half: 2,
  none: Infinity,
};
