import { pipelineOption } from '@tapwright/blocks/arithmetic';
import { z } from 'zod';
import { BODIES } from './bodies.js';
import { SIGN_SCHEMES } from './slicing.js';

export const dcmOptions = z.object({
  body: z
    .enum(BODIES)
    .default('rom')
    .describe(
      'What a module is: one table (RAM with --reload); a table for each tap; a multiplication table ' +
        'for each tap; multipliers; AND gates and a full adder; or an AND gate and a counter.',
    ),
  digitBits: z.int().min(1).max(16).default(1).meta({
    description: 'The bits of a digit of the data.',
    placeholder: 'BITS',
  }),
  coeffDigitBits: z.int().min(1).max(64).optional().meta({
    description:
      'The bits of a digit of the coefficients. By default, they stay whole if the body allows it.',
    placeholder: 'BITS',
  }),
  groupSize: z.int().min(1).max(16).optional().meta({
    description: "The most taps in a module. By default, what one of the target's LUTs holds.",
    placeholder: 'K',
  }),
  coeffLanes: z.int().min(1).max(64).optional().meta({
    description:
      'The digits of a coefficient that have modules side by side. By default, so that there are fewest modules.',
    placeholder: 'N',
  }),
  dataLanes: z
    .enum(['interleaved', 'blocked'])
    .default('interleaved')
    .describe(
      'Modules side by side take neighbouring digits of the data, or each a block, such as a half.',
    ),
  signs: z
    .enum(['auto', ...SIGN_SCHEMES])
    .default('auto')
    .describe(
      'Signed data gets a bias, which is removed in the top modules, at the output, or in extra ' +
        'clocks; or, with 1-bit digits, the sign bit is subtracted.',
    ),
  pingPong: z
    .boolean()
    .default(true)
    .describe(
      'With --reload, the tables have two halves, so that the filter runs on while one loads.',
    ),
  loader: z
    .enum(['word', 'bit'])
    .default('word')
    .describe(
      'With --reload, a table word takes a clock for each of its taps, or for each of its bits.',
    ),
  pipeline: pipelineOption,
});

export type DcmOptions = z.output<typeof dcmOptions>;
