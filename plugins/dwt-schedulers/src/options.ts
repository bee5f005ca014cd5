import { pipelineOption } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';

const alignment = z
  .enum(['pywavelets', 'paper'])
  .default('pywavelets')
  .describe("Where the windows lie. The paper's are shifted against those of PyWavelets.");

export type Alignment = z.output<typeof alignment>;

export const rpaOptions = z.object({
  form: z
    .enum(['twin', 'systolic', 'parallel', 'single-filter'])
    .optional()
    .describe(
      'Two systolic arrays or one, or two filters with adder trees or one. By default twin, or systolic if you can spare two clocks.',
    ),
  pipeline: pipelineOption,
  alignment,
});

export const periodicOptions = z.object({ alignment });

export const pipe2Options = z.object({
  mapping: z
    .enum(['two-stage', 'per-level'])
    .default('two-stage')
    .describe('A second stage for all the deeper levels, or the baseline with one for each.'),
  multiplier: z
    .enum(['dsp', 'network'])
    .default('dsp')
    .describe('Multipliers that synthesis infers, or one compressor network for each block.'),
  pipeline: z
    .enum(['full', 'none'])
    .default('full')
    .describe("Registers throughout the units, or only the paper's one, which its schedule needs."),
  alignment,
});

export const eicOptions = z.object({
  lanes: z
    .int()
    .min(1)
    .max(2)
    .optional()
    .describe('Multipliers, each with two adders. By default 2, or 1 if you can spare the clocks.'),
  timing: z
    .enum(['overlapped', 'separate'])
    .default('overlapped')
    .describe(
      "A product is added beside the next multiplication, or on a clock of its own, as in the paper's table.",
    ),
});

export const latticeOptions = z.object({
  stages: z
    .int()
    .min(0)
    .max(8)
    .optional()
    .describe(
      'Pipeline stages in each section. By default 4, or 0 for the baselines of --storage.',
    ),
  storage: z
    .enum(['dcu', 'shift', 'lifetime'])
    .default('dcu')
    .describe(
      'A word for each level, or a baseline: long shift registers, or chains by forward-backward allocation.',
    ),
  sections: z
    .enum(['scaled', 'plain'])
    .default('scaled')
    .describe(
      'Scaled sections use the reciprocal of a coefficient beyond 1, so that words stay short.',
    ),
  alignment,
});

export type RpaOptions = z.output<typeof rpaOptions>;
export type Pipe2Options = z.output<typeof pipe2Options>;
export type EicOptions = z.output<typeof eicOptions>;
export type LatticeOptions = z.output<typeof latticeOptions>;
