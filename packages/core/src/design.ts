import { z } from 'zod';
import { InputError } from './errors.js';
import { coreNameProblem, legalName } from './identifiers.js';
import { flagOf, parseParameters } from './parameters.js';
import type { Values } from './parameters.js';
import { HDLS } from './plugin.js';
import type { Architecture, Design, Hdl, Kernel, Preset, Setting } from './plugin.js';
import { shapeParameters } from './shaping/parameters.js';
import type { Shape } from './shaping/parameters.js';
import { pacingFor } from './shaping/sample-rate.js';
import { shaped } from './shaping/shape.js';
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
    .describe(
      'axis is AXI4-Stream with back-pressure. enable has a clock enable instead, and free has neither.',
    ),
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
  /** Its values of the `shapeParameters`. */
  readonly shape?: Shape;
  /** The most clocks for each input, as given or as its rate and clock leave. */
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
  const shape = shapeParameters.parse(withoutOwn(architecture, stated));
  const { rate, clock, reset } = shape;
  const common = commonParameters.parse(stated);
  const { description, hdl, vlnv = `tapwright:ip:${stated.name}:1.0`, interface: kind } = common;
  const site = {
    target: TARGETS[common.target],
    interface: kind === 'free' ? 'enable' : kind,
  } as const;
  const pacing = pacingFor(
    kernel,
    stated,
    { ...common, rate, clock },
    () => kernel.streams(kernel.specify(kernel.parameters.parse(stated), () => {}, site)).input,
  );
  const values = { ...stated, ...pacing };
  refuseMissingFeatures(architecture, { ...parameters, ...pacing });

  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const { clocksPerSample } = commonParameters.parse(values);
  const setting: Setting = { ...site, clocksPerSample };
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
    shape,
    sparedClocks: clocksPerSample,
  };
  return shaped(core, shape);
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

/** `noReset` negates `reset`. */
function negatedBy(key: string): string {
  return key.replace(/^no([A-Z])/, (_, letter: string) => letter.toLowerCase());
}

function refuseUnknown(architecture: Architecture, keys: string[], schema: z.ZodObject): void {
  const { kernel, name } = architecture;
  const problems = keys
    .filter((key) => !Object.hasOwn(schema.shape, key))
    .map((key) => ({
      parameter: key,
      message: Object.hasOwn(schema.shape, negatedBy(key))
        ? `${quoted(key)} is no parameter. For ${flagOf(key)}, write "${negatedBy(key)}": false.`
        : `${quoted(key)} (${flagOf(key)}) is no parameter of ${kernel.name} by ${name}. ` +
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
