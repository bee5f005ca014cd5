import { commonParameters, InputError, quoted } from '@tapwright/core';
import { z } from 'zod';
import { buildOptions } from '../build.js';
import { requireReadable } from './config.js';

const PROJECT_VERSION = 1;

const shared = commonParameters.pick({
  target: true,
  hdl: true,
  interface: true,
  vivadoAttributes: true,
});

/** Leaves out the defaults, so that what a file does not say stays open for a preset. */
function withoutDefaults({ shape }: z.ZodObject): z.ZodObject {
  const fields = Object.entries(shape as Record<string, z.ZodType>).map(([key, field]) => {
    const bare = field instanceof z.ZodDefault ? (field.unwrap() as z.ZodType) : field;
    return [key, bare.optional().describe(field.description ?? '')] as const;
  });
  return z.strictObject(Object.fromEntries(fields));
}

const projectCoreSchema = z.strictObject({
  kernel: z.string().default('').describe('What to compute. With `config`, it can be left out.'),
  config: z
    .string()
    .optional()
    .describe("An .xci or a Tcl script of AMD's FIR Compiler, which `parameters` override."),
  instance: z.string().optional().describe('Picks one of several FIR Compilers in `config`.'),
  arch: z.string().optional().describe('By default, the one that is predicted to be smallest.'),
  preset: z.string().optional().describe('A named set of parameters to start from.'),
  parameters: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('The flags of `tapwright build`, in camel case. Paths start from this file.'),
  checks: withoutDefaults(buildOptions)
    .default({})
    .describe('How far to verify, and ceilings on resources.'),
  out: z
    .string()
    .optional()
    .describe("The core's folder. By default, its name within the project's `out`."),
});

export const projectSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.int().min(1).max(PROJECT_VERSION).optional(),
  plugins: z
    .array(z.string())
    .default([])
    .describe('Paths or package names, besides the dependencies that are plugins.'),
  out: z.string().default('ip').describe('The folder that holds a folder for each core.'),
  defaults: withoutDefaults(shared)
    .default({})
    .describe('Parameters for every core that does not set them.'),
  cores: z
    .record(z.string(), projectCoreSchema)
    .default({})
    .describe("The cores, by their modules' names."),
});

export type Project = z.output<typeof projectSchema>;
export type ProjectCore = z.output<typeof projectCoreSchema>;

const SHAPE =
  '{ "cores": { "smooth": { "kernel": "fir", "parameters": { "coeffs": [1, 2, 1] } } } }';

export function parseProject(content: unknown): Project {
  requireReadable(content, PROJECT_VERSION);
  const { data, error } = projectSchema.safeParse(content);
  if (!data) {
    const faults = error.issues.map(({ path, message }) =>
      [z.core.toDotPath(path), message].filter(Boolean).join(': '),
    );
    throw new InputError(`${faults.join('. ')}. A project looks like ${SHAPE}.`);
  }
  for (const [name, { kernel, config, instance, parameters }] of Object.entries(data.cores)) {
    if (config === undefined && (kernel === '' || instance !== undefined)) {
      const fault = kernel === '' ? 'kernel: It is missing' : 'instance: It needs a "config"';
      throw new InputError(
        `${z.core.toDotPath(['cores', name])}.${fault}. A project looks like ${SHAPE}.`,
      );
    }
    if (parameters.name === undefined || parameters.name === name) continue;
    throw new InputError(
      `The core ${quoted(name)} has another name in its parameters. Leave that out.`,
    );
  }
  return data;
}
