import { z } from 'zod';
import { InputError } from './errors.js';
import { coreNameProblem, legalName } from './identifiers.js';
import { flagOf, parseParameters } from './parameters.js';
import type { Values } from './parameters.js';
import { HDLS } from './plugin.js';
import type { Architecture, Design, Hdl, Kernel, Preset } from './plugin.js';
import { INTERFACES } from './streams.js';
import type { InterfaceKind } from './streams.js';
import { TARGET_NAMES, TARGETS } from './targets.js';
import type { Target } from './targets.js';
import { listed, quoted } from './words.js';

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
    .describe('AXI4-Stream with back-pressure, or a clock enable and valid strobes.'),
  clocksPerSample: z
    .int()
    .min(1)
    .optional()
    .describe('The most clocks that you can spare for each input. More clocks, less logic.'),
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
}

/** One schema for all that can be set on an architecture's cores. */
export function schemaOf({ kernel, options }: Architecture): z.ZodObject {
  return z.object({ ...commonParameters.shape, ...kernel.parameters.shape, ...options.shape });
}

/** Validates the parameters, on top of the preset that they name, and builds the circuit. */
export function designCore(architecture: Architecture, given: Values): Core {
  const { kernel } = architecture;
  const { preset: presetName, ...overrides } = withoutUndefined(given);
  const preset = presetName === undefined ? undefined : findPreset(architecture, presetName);
  const values = {
    name: legalName(kernel.name),
    ...withOverrides(kernel, preset?.parameters ?? {}, overrides),
  };

  const schema = schemaOf(architecture);
  refuseUnknown(architecture, Object.keys(values), schema);
  const parameters = withoutUndefined(parseParameters(schema, values));
  refuseMissingFeatures(architecture, parameters);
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
  const setting = { target: TARGETS[target], interface: kind };
  const spec = kernel.specify(kernel.parameters.parse(values), warn, {
    ...setting,
    clocksPerSample,
  });
  const common = { name: values.name, spec, ...setting };
  const design = architecture.build({
    ...common,
    options: architecture.options.parse(values),
    streams: kernel.streams(spec),
    clocksPerSample,
    warn,
  });
  return {
    ...design,
    ...common,
    description,
    hdl,
    vlnv,
    architecture,
    preset,
    parameters: inOrderOf(schema, { ...parameters, ...design.settled }),
    warnings,
  };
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
  // One channel, or a rate times one, is no feature.
  return kernel.features?.find(
    (key) => values[key] && values[key] !== 1 && !features?.includes(key),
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
