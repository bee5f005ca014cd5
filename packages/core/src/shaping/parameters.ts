import { z } from 'zod';
import { frequency } from '../frequencies.js';

const MOST_PATHS = 64;
const MOST_FIFO_BEATS = 2 ** 16;
const MOST_LATENCY = 2 ** 16;
const MOST_NOTE_CHARACTERS = 4000;

const clocks = z.int().min(0).max(MOST_LATENCY).optional();

/** Every core has these too, except where its kernel or architecture has a parameter of that name. */
export const shapeParameters = z.object({
  rate: frequency.optional().meta({
    description:
      'The sample rate of one input signal, such as 61.44M or 48k. Plots and datasheets are then in Hz.',
    placeholder: 'HZ',
  }),
  clock: frequency.optional().meta({
    description: 'The clock. With --rate, it gives the clocks for each input, or the lanes.',
    placeholder: 'HZ',
  }),
  paths: z.int().min(1).max(MOST_PATHS).optional().meta({
    description:
      'Signals side by side in a beat, such as I and Q. They share the control and the taps.',
    placeholder: 'P',
  }),
  inputFifo: z.int().min(2).max(MOST_FIFO_BEATS).optional().meta({
    description:
      'A FIFO of this many beats at the input, for bursts from a source that cannot wait.',
    placeholder: 'N',
  }),
  clockEnable: z.boolean().optional().describe('Adds aclken to a core with back-pressure.'),
  reset: z
    .boolean()
    .default(true)
    .describe(
      'Has an aresetn port. Without one, a core starts from initial values, and is ready at once.',
    ),
  latency: clocks.meta({
    description: 'Pads the core to this many clocks from an input to the result that it completes.',
    placeholder: 'N',
  }),
  wantedLatency: clocks.meta({
    description: 'The same, but a core that needs more clocks keeps its own latency.',
    placeholder: 'N',
  }),
  model: z
    .enum(['python'])
    .optional()
    .describe(
      "Also writes a NumPy model that gives the core's exact outputs, for your own benches.",
    ),
  notes: z
    .string()
    .max(MOST_NOTE_CHARACTERS)
    .optional()
    .describe(
      "Lines for the datasheet. In them, {latency} and {multipliers} stand for the core's own.",
    ),
});

export type Shape = z.output<typeof shapeParameters>;
