import { pipelineOption } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';

const commonOptions = z.object({
  lines: z
    .enum(['ram', 'registers'])
    .default('ram')
    .describe("Where earlier lines are kept: in RAM, or in the paper's shift registers."),
  pipeline: pipelineOption,
});

export const muxDaOptions = commonOptions.extend({
  groupSize: z.int().min(1).max(4).default(2).meta({
    description: 'The neighbouring pixels whose sums make a bank. The paper has 4.',
    placeholder: 'K',
  }),
  sharing: z
    .enum(['none', 'banks', 'terms'])
    .default('terms')
    .describe('What multiplexers have in common: nothing, equal banks, or every equal sum.'),
  segment: z.int().min(1).optional().meta({
    description: 'The taps of a row that share an accumulator. By default, a lane has only one.',
    placeholder: 'S',
  }),
  adder: z
    .enum(['native', 'cla4'])
    .default('native')
    .describe("The FPGA's carry chain, or look-ahead groups of four bits in gates."),
  bankRegisters: z
    .boolean()
    .default(true)
    .describe('Holds the sums of a bank in registers, for a faster clock.'),
});

export const multOptions = commonOptions.extend({
  separable: z
    .boolean()
    .default(false)
    .describe('Filters columns and then rows. The matrix must be a column times a row.'),
  multiplier: z
    .enum(['dsp', 'shift-add'])
    .default('dsp')
    .describe('Writes *, for DSP blocks, or shared shifts and adds for a fixed matrix.'),
});

export type CommonOptions = z.output<typeof commonOptions>;
export type MuxDaOptions = z.output<typeof muxDaOptions>;
export type MultOptions = z.output<typeof multOptions>;
