import { z } from 'zod';

const MOST_STAGES = 16;
export const DEEPEST_FIFO = 4096;

const stage = z.strictObject({
  kernel: z.string(),
  arch: z.string().optional(),
  preset: z.string().optional(),
  parameters: z.record(z.string(), z.unknown()).default({}),
  /** What lies before the stage: 0 for wires, 1 for a register slice, or else a FIFO of this depth. */
  fifo: z.int().min(0).max(DEEPEST_FIFO).optional(),
});

export type StageChoice = z.output<typeof stage>;

const SHAPE = '{ "kernel": "fir", "arch": "dsp", "parameters": { "coeffs": [1, 2, 1] } }';

export const parameters = z.object({
  stages: z
    .custom<readonly z.input<typeof stage>[]>()
    .transform((given, context): StageChoice[] => {
      const refuse = (message: string): never => {
        context.addIssue(message);
        return z.NEVER;
      };
      if (!Array.isArray(given))
        return refuse(
          `must be a JSON list of stages, each like ${SHAPE}. A file goes with --config.`,
        );
      if (given.length === 0 || given.length > MOST_STAGES)
        return refuse(`has ${given.length} stages, but it must have 1 to ${MOST_STAGES}.`);
      const { data, error } = z.array(stage).safeParse(given);
      if (data) return data;
      const [index, ...path] = error.issues[0]?.path ?? [];
      const fault = [...path, error.issues[0]?.message].join(': ');
      return refuse(
        `has a fault in stage ${Number(index) + 1}. ${fault}. A stage looks like ${SHAPE}, with all else, its name too, among its parameters.`,
      );
    })
    .meta({
      description:
        'The cores in their order, as JSON: [{ "kernel", "arch", "parameters" }, ...]. Each takes its input format, channels and spare clocks from the one before.',
      cores: true,
    }),
});
