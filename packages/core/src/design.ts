import { z } from 'zod';
import { InputError } from './errors.js';
import { frequency } from './frequencies.js';
import { coreNameProblem, legalName } from './identifiers.js';
import { flagOf, parseParameters } from './parameters.js';
import type { Values } from './parameters.js';
import { HDLS } from './plugin.js';
import type { Architecture, Design, Hdl, Kernel, Preset, Setting } from './plugin.js';
import { pacingFor } from './shaping/sample-rate.js';
import { shaped } from './shaping/shape.js';
import { INTERFACES } from './streams.js';
import type { InterfaceKind } from './streams.js';
import { TARGET_NAMES, TARGETS } from './targets.js';
import type { Target } from './targets.js';
import { listed, quoted } from './words.js';

const MOST_PATHS = 64;
const MOST_FIFO_BEATS = 2 ** 16;

/** Vendor and library may be empty, as in FuseSoC. */
const VLNV = /^([a-z_][\w.-]*)?:([a-z_][\w.-]*)?:\w[\w.-]*:\d[\w.-]*$/i;

export const commonParameters = z.object({
  name: z
    .string()
    .superRefine((name, context) => {
      const problem = coreNameProblem(name);
      if (problem) context.addIssue(problem);
    })
    .optional()
    .meta({ description: "Names the module and its files. By default, the kernel's name." }),
  description: z
    .string()
    .max(500)
    .optional()
    .describe('What the core is for, in the datasheet and in catalogs.'),
  target: z.enum(TARGET_NAMES).default('xc7').describe('The FPGA family.'),
  hdl: z.enum(HDLS).default('verilog').describe('The language to write.'),
  vlnv: z
    .string()
    .superRefine((vlnv, context) => {
      if (VLNV.test(vlnv)) return;
      context.addIssue(`is ${quoted(vlnv)}, but it must be like acme.com:dsp:lowpass:1.0.`);
    })
    .optional()
    .meta({
      description: 'Its name in FuseSoC and IP-XACT. By default, tapwright:ip:NAME:1.0.',
      placeholder: 'VENDOR:LIBRARY:NAME:VERSION',
    }),
  vivadoAttributes: z
    .boolean()
    .default(true)
    .describe("Marks the ports as Vivado's bus interfaces."),
  interface: z
    .enum(INTERFACES)
    .default('axis')
    .describe(
      'axis is AXI4-Stream with back-pressure. enable has a clock enable instead, and free has neither.',
    ),
  clocksPerSample: z
    .int()
    .min(1)
    .optional()
    .describe('The most clocks that you can spare for each input. More clocks, less logic.'),
});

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
  reset: z
    .boolean()
    .default(true)
    .describe(
      'The aresetn port. A core without it starts from initial values, and is ready at once.',
    ),
});

/** An architecture built for one set of parameters. */
export interface Core extends Design {
  readonly name: string;
  readonly description?: string;
  readonly architecture: Architecture;
  readonly preset?: Preset;
  /** Every parameter, defaults included, so that these make the same core again. */
  readonly parameters: Values;
  readonly spec: unknown;
  readonly target: Target;
  readonly hdl: Hdl;
  /** Vendor, library, name and version, joined by colons. */
  readonly vlnv: string;
  readonly interface: InterfaceKind;
  readonly warnings: readonly string[];
  /** The sample rate of one input signal and the clock, in Hz, where they are given. */
  readonly frequencies?: { readonly rate?: number; readonly clock?: number };
  /** The most clocks for each input, as given or as those leave. */
  readonly sparedClocks?: number;
  /** For a core with several paths: the same with one. That is what its kernel describes. */
  readonly single?: Core;
}

/** One schema for all that can be set on an architecture's cores. */
export function schemaOf({ kernel, options }: Architecture): z.ZodObject {
  return z.object({
    ...commonParameters.shape,
    ...shapeParameters.shape,
    ...kernel.parameters.shape,
    ...options.shape,
  });
}

function withoutOwn({ kernel, options }: Architecture, values: Values): Values {
  const isOwn = (key: string): boolean => key in kernel.parameters.shape || key in options.shape;
  return Object.fromEntries(Object.entries(values).filter(([key]) => !isOwn(key)));
}

/** Validates the parameters, on top of the preset that they name, and builds the circuit. */
export function designCore(architecture: Architecture, given: Values): Core {
  const { kernel } = architecture;
  const { preset: presetName, ...overrides } = withoutUndefined(given);
  const preset = presetName === undefined ? undefined : findPreset(architecture, presetName);
  const stated = {
    name: legalName(kernel.name),
    ...withOverrides(kernel, preset?.parameters ?? {}, overrides),
  };

  const schema = schemaOf(architecture);
  refuseUnknown(architecture, Object.keys(stated), schema);
  const parameters = withoutUndefined(parseParameters(schema, stated));
  const { rate, clock, reset, ...shape } = shapeParameters.parse(withoutOwn(architecture, stated));
  const { clocksPerSample: spared } = commonParameters.parse(stated);
  const pacing = pacingFor(kernel, stated, { rate, clock, clocksPerSample: spared });
  const values = { ...stated, ...pacing };
  refuseMissingFeatures(architecture, { ...parameters, ...pacing });
  const {
    description,
    target,
    hdl,
    vlnv = `tapwright:ip:${values.name}:1.0`,
    interface: kind,
    clocksPerSample,
  } = commonParameters.parse(values);

  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const isFree = kind === 'free';
  const setting: Setting = {
    target: TARGETS[target],
    interface: isFree ? 'enable' : kind,
    clocksPerSample,
  };
  const spec = kernel.specify(kernel.parameters.parse(values), warn, setting);
  const design = architecture.build({
    ...setting,
    name: values.name,
    spec,
    options: architecture.options.parse(values),
    streams: kernel.streams(spec),
    warn,
  });
  // Only its absence is recorded, so that a core with a reset keeps the manifest that it always had.
  const usual = 'reset' in withoutOwn(architecture, parameters) && reset && { reset: undefined };
  const core: Core = {
    ...design,
    name: values.name,
    spec,
    target: setting.target,
    interface: kind,
    description,
    hdl,
    vlnv,
    architecture,
    preset,
    parameters: inOrderOf(schema, { ...parameters, ...usual, ...design.settled }),
    warnings,
    frequencies: { rate, clock },
    sparedClocks: clocksPerSample,
  };
  return shaped(core, { ...shape, isFree, hasReset: reset });
}

/** Parameters on top of others, as flags are on top of a preset. */
export function withOverrides(
  { alternatives = [] }: Kernel,
  base: Values,
  overrides: Values,
): Values {
  const replacesAll = alternatives.some((key) => overrides[key] !== undefined);
  const kept = Object.entries(base).filter(([key]) => !replacesAll || !alternatives.includes(key));
  return { ...Object.fromEntries(kept), ...overrides };
}

function inOrderOf({ shape }: z.ZodObject, values: Values): Values {
  return withoutUndefined(Object.fromEntries(Object.keys(shape).map((key) => [key, values[key]])));
}

function withoutUndefined(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function findPreset({ kernel, name, presets }: Architecture, wanted: unknown): Preset {
  const preset = presets.find((each) => each.name === wanted);
  if (preset) return preset;
  const names = presets.map((each) => each.name);
  throw new InputError(
    `--preset is ${quoted(String(wanted))}, but ${kernel.name} by ${name} has ` +
      `${listed(names, 'and') || 'no presets'}.`,
    'preset',
  );
}

function refuseUnknown(architecture: Architecture, keys: string[], schema: z.ZodObject): void {
  const { kernel, name } = architecture;
  const problems = keys
    .filter((key) => !Object.hasOwn(schema.shape, key))
    .map((key) => ({
      parameter: key,
      message:
        `${quoted(key)} (${flagOf(key)}) is no parameter of ${kernel.name} by ${name}. ` +
        `\`tapwright describe ${kernel.name}\` lists them.`,
    }));
  if (problems.length > 0) throw new InputError(problems);
}

/** The first of the kernel's features that is asked for and that an architecture lacks. */
export function missingFeature(
  { kernel, features }: Architecture,
  values: Values,
): string | undefined {
  // One channel, or a rate times one, is no feature. A field's metadata can name another such value.
  const neutralOf = (key: string): unknown =>
    (kernel.parameters.shape[key] as z.ZodType | undefined)?.meta()?.neutral ?? 1;
  return kernel.features?.find(
    (key) => values[key] && values[key] !== neutralOf(key) && !features?.includes(key),
  );
}

function refuseMissingFeatures(architecture: Architecture, values: Values): void {
  const { kernel, name } = architecture;
  const missing = missingFeature(architecture, values);
  if (missing === undefined) return;
  throw InputError.referral(
    `${flagOf(missing)} is given, but ${kernel.name} by ${name} cannot do that. Leave out --arch ` +
      'to get an architecture that can.',
    missing,
  );
}
