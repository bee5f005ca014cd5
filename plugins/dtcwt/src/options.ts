import { pipelineOption } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';

const coeffRounding = z
  .enum(['rounded', 'truncated'])
  .default('rounded')
  .describe(
    'How the taps are cut to --coeff-frac. The paper truncates, which is far less accurate.',
  );

/** For images and volumes. */
export const sharing = {
  share: z
    .boolean()
    .default(true)
    .describe(
      'Lets the bands of one pass take turns on the stages of the next, as far as the rate allows.',
    ),
};

export const splitLiftOptions = z.object({
  factorisation: z
    .enum(['stable', 'paper', 'split'])
    .default('stable')
    .describe(
      "The steps below level 1: well-conditioned ones, the paper's with exact constants, or with its split ones, which are no wavelet.",
    ),
  pipeline: pipelineOption,
});

export const reducedOptions = z.object({
  form: z
    .enum(['folded', 'direct'])
    .default('folded')
    .describe('Taps of one magnitude share a multiplier, or the baseline with one for each.'),
  pipeline: pipelineOption,
  coeffRounding,
});

export const tableOptions = z.object({ coeffRounding });

export const zeroPadOptions = z.object({
  digits: z
    .enum(['signed', 'binary'])
    .default('signed')
    .describe("The fewest signed digits, or the paper's plain bits."),
  pipeline: pipelineOption,
  coeffRounding,
});

export const systolicOptions = z.object({
  element: z
    .enum(['multiplier', 'mux-da'])
    .default('multiplier')
    .describe('A multiplier in each element, or a multiplexed table for each row.'),
  coeffRounding,
});

export interface FrameOptions {
  readonly share?: boolean;
}

export type SplitLiftOptions = z.output<typeof splitLiftOptions>;
export type ReducedOptions = z.output<typeof reducedOptions>;
export type TableOptions = z.output<typeof tableOptions>;
export type ZeroPadOptions = z.output<typeof zeroPadOptions>;
export type SystolicOptions = z.output<typeof systolicOptions>;
